"""From the pieces' trees to the `bound` of a certificate, in the positions of the whole instance."""

from collections.abc import Sequence
from math import gcd

from vchc_ref.core import certificate
from vchc_ref.core.certificate import Bound, Node, Part, Prices
from vchc_ref.core.rational import Number, Rational, simplest
from vchc_ref.optimizing.cuts.rows import Clique, HallSet, OneEdge, Rounding, Row
from vchc_ref.optimizing.piece import Piece
from vchc_ref.optimizing.proof.duals import worth_of_copy
from vchc_ref.optimizing.proof.multipliers import Multipliers

_Rule = Prices | certificate.Clique | certificate.Rounding


class Record:
    """Only the rows that some node uses are written."""

    def __init__(self) -> None:
        self._rules: list[_Rule] = []
        self._parts: list[Part] = []
        self._places: dict[Row, int] = {}

    def bound(self) -> Bound:
        return Bound(self._rules, self._parts)

    def add_tree(self, piece: Piece) -> None:
        bound, nodes = piece.tree.proof()
        if len(nodes) == 1:
            self.add_leaf(piece, range(len(piece.vertices)), bound, nodes[0].multipliers)
            return
        tree, names = [], piece.vertices
        for node in nodes:
            if node.own >= bound:
                tree.append(Node(self._sparse(piece, node.multipliers), (), None))
            else:
                multipliers = self._sparse(piece, node.multipliers) if node.narrowed else {}
                narrow = [names[narrowed.vertex] for narrowed in node.narrowed]
                branch = node.children[0].branch
                tree.append(Node(multipliers, narrow, (names[branch.vertex], branch.high)))
        self._parts.append(Part(names, simplest(bound * piece.unit), tree))

    def add_leaf(self, piece: Piece, vertices: Sequence[int], bound: int, multipliers: Multipliers) -> None:
        """A part of one node. No other shares its edges' rows, so they go into its row of prices."""
        if bound <= 0:
            return
        y: list[Number] = list(multipliers.y) or [0] * len(piece.edges)
        others = []
        for row, factor in multipliers.rows:
            if isinstance(row.reason, OneEdge):
                y[row.reason.edge] += simplest(Rational(factor) / piece.instance.demands[row.reason.edge])
            else:
                others.append((row, factor))
        node = Node(self._sparse(piece, Multipliers(multipliers.scale, others, y)), (), None)
        self._parts.append(Part([piece.vertices[v] for v in vertices], simplest(bound * piece.unit), [node]))

    def _sparse(self, piece: Piece, multipliers: Multipliers) -> dict[int, Number]:
        unit, y = Rational(piece.unit) / multipliers.scale, multipliers.y
        factors = {self._place(piece, row): simplest(factor * unit) for row, factor in multipliers.rows}
        if any(y):
            common = gcd(*(int(price.numerator) for price in y))
            y = y if common == 1 else [simplest(Rational(price) / common) for price in y]
            z = {
                v: worth_of_copy(piece.instance, y, v, piece.incumbent.incident[v])[0] for v in piece.crowded
            }
            factors[len(self._rules)] = simplest(common * unit)
            self._rules.append(_prices(piece, {e: price for e, price in enumerate(y) if price}, z))
        return factors

    def _place(self, piece: Piece, row: Row) -> int:
        if row not in self._places:
            rule = self._rule(piece, row)
            self._places[row] = len(self._rules)
            self._rules.append(rule)
        return self._places[row]

    def _rule(self, piece: Piece, row: Row) -> _Rule:
        instance = piece.instance
        match row.reason:
            case OneEdge(edge):
                return _prices(piece, {edge: simplest(1 / Rational(instance.demands[edge]))}, {})
            case HallSet(edges, price):
                full = {
                    v: price
                    for v, coefficient in row.terms()
                    if coefficient == price * instance.capacities[v]
                }
                return _prices(piece, dict.fromkeys(sorted(edges.tolist()), price), full)
            case Clique():
                return certificate.Clique([piece.vertices[v] for v in row.vertices])
            case Rounding(sources, lowered, divisor):
                factor = 1 / Rational(divisor)
                return certificate.Rounding(
                    {self._place(piece, source): simplest(factor) for source in sources},
                    {piece.vertices[v]: simplest(rest * factor) for v, rest in lowered.items()},
                )


def _prices(piece: Piece, y: dict[int, Number], z: dict[int, Number]) -> Prices:
    """A vertex without capacity is in no piece. The highest price as its z keeps it out of the row."""
    whole = piece.whole
    fees = {piece.vertices[v]: fee for v, fee in z.items() if fee}
    for e, price in y.items():
        if len(members := whole.members[piece.edges[e]]) > len(piece.instance.members[e]):
            fees |= {v: max(price, fees.get(v, 0)) for v in members if not whole.capacities[v]}
    return Prices({piece.edges[e]: price for e, price in y.items()}, fees)
