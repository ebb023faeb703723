"""One Coq file: the proved checker of soundness.v, a certificate's data, and the theorem about them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from importlib.resources import files
from itertools import chain

from vchc_ref.core.certificate import (
    Bound,
    Certificate,
    Clique,
    Dual,
    Node,
    Prices,
    Rounding,
    Sparse,
    g_table,
)
from vchc_ref.core.instance import Instance, Table, incidences
from vchc_ref.core.rational import Number, to_text
from vchc_ref.formats.exports.stream import Document

_MANY_INCIDENCES = 100_000
"""Past this size coqc needs minutes and gigabytes, and the export says so. docs/coq.md has the times."""
_LONG_NUMERAL = 500
"""Characters. The export also warns of a longer bound, since Coq's arithmetic is quadratic in the length."""
_SHORT_NUMERAL = 12
"""Characters. A numeral that is no longer gains nothing from a name."""
_LONGEST_LIST = 100
"""Coq reads a list by recursion, so a longer one is written as a `concat` of pieces."""


def coq_document(certificate: Certificate) -> Document:
    bound = number(certificate.cover.lower_bound) if certificate.cover else ""
    is_large = incidences(certificate.instance) > _MANY_INCIDENCES or len(bound) > _LONG_NUMERAL
    note = "the instance is large or its numbers are long, so coqc may need many minutes, or far more."
    return Document(_pieces(certificate), [note] if is_large else [])


def development() -> str:
    return files(__package__).joinpath("soundness.v").read_text(encoding="utf-8")


def _pieces(certificate: Certificate) -> Iterator[str]:
    yield development()
    yield from definitions(certificate)
    yield from _theorems(certificate)


def definitions(certificate: Certificate) -> Iterator[str]:
    """`problem`, and as far as the certificate has them `plan`, `why` and `hall_set`."""
    instance, cover = certificate.instance, certificate.cover
    yield "\n(** * 6. The instance *)\n\n"
    if instance.name is not None:
        yield f"{_comment(instance.name)}\n\n"
    columns = zip(instance.weights, instance.capacities, instance.multiplicities, strict=True)
    vertices = [f"Vertex {number(w)} {number(c)} {number(m)}" for w, c, m in columns]
    yield "(* Weight, capacity and multiplicity. p # q is the fraction p / q. *)\n"
    yield _definition("vertices : list vertex", _lines(_named(vertices, instance.vertex_ids)))
    ends = zip(instance.members, instance.demands, strict=True)
    edges = [f"Edge {_positions(members)} {number(demand)}" for members, demand in ends]
    yield "(* The positions of its vertices, and the demand. *)\n"
    yield _definition("edges : list edge", _lines(_named(edges, instance.edge_ids)))
    yield _definition("problem", "instance_of vertices edges")
    yield "(** * 7. The certificate *)\n\n"
    if cover:
        yield "(* For each edge, the vertices that serve it and how much. *)\n"
        yield _definition("plan : assignment", f"table {_table(instance, cover.assignment)}")
        yield from _trees(cover.bound) if cover.bound else _dual(instance, cover.dual)
    if certificate.hall_set is not None:
        yield _definition("hall_set : list N", _positions(certificate.hall_set))


def _dual(instance: Instance, dual: Dual) -> Iterator[str]:
    """Coq reads numerals slowly. So a long one stands once, and g is left out where it is max(0, y − z)."""
    columns = {name: list(map(number, getattr(dual, name))) for name in ("y", "z", "eta")}
    repeated = [text for text, count in Counter(chain(*columns.values())).items() if count > 1]
    names = {text: f"q{index}" for index, text in enumerate(repeated) if len(text) > _SHORT_NUMERAL}
    yield from (_definition(f"{name} : Q", text) for text, name in names.items())
    for name, texts in columns.items():
        yield _definition(f"{name} : list Q", _list(names.get(text, text) for text in texts))
    if dual.g is None or list(map(list, dual.g)) == g_table(instance, replace(dual, g=None)):
        yield _definition("why", "Dual y z eta None")
    else:
        yield _definition("why", f"Dual y z eta (Some {_table(instance, dual.g)})")


def _trees(bound: Bound) -> Iterator[str]:
    yield _definition("rules : list rule", _lines(map(_rule, bound.rows)))
    parts = (
        f"Part {_positions(part.vertices)} {number(part.bound)} {_lines(map(_node, part.tree))}"
        for part in bound.parts
    )
    yield _definition("why", f"Trees rules {_lines(parts)}")


def _rule(rule: Prices | Clique | Rounding) -> str:
    if isinstance(rule, Clique):
        return f"Clique {_positions(rule.vertices)}"
    return f"{'Prices' if isinstance(rule, Prices) else 'Rounding'} {_sparse(rule[0])} {_sparse(rule[1])}"


def _node(node: Node) -> str:
    ending = "Leaf" if node.branch is None else f"(Branch {node.branch[0]} {number(node.branch[1])})"
    return f"Node {_sparse(node.multipliers)} {_positions(node.narrow)} {ending}"


def certificate_term(certificate: Certificate, cost: str, bound: str, ratio: str | None) -> str:
    """The argument of `check`, from the names in `definitions` and these claims."""
    if not certificate.cover:
        return "(Infeasible hall_set)"
    hall_set = "None" if certificate.hall_set is None else "(Some hall_set)"
    return f"(Cover plan {cost} {bound} {'None' if ratio is None else f'(Some {ratio})'} why {hall_set})"


def _theorems(certificate: Certificate) -> Iterator[str]:
    """The proof takes k and the claims from the statement, so that what is checked is what is read."""
    cover, claims = certificate.cover, _claims(certificate)
    term = certificate_term(certificate, "_", "_", None if certificate.ratio is None else "_")
    yield "(** * 8. The theorem *)\n\n"
    yield _theorem("verdict", claims, f"refine (check_sound problem _ {term} _).")
    last = "verdict"
    if cover and cover.is_optimal:
        last, rest = "optimal", " & _" * (len(claims) > 3)
        claims = [
            ("The plan keeps the original multiplicities.", "cover problem 1 plan"),
            (
                "No cover within them is cheaper.",
                "(forall h, cover problem 1 h -> cost problem plan <= cost problem h)",
            ),
        ]
        proof = f"destruct verdict as (_ & _ & bounded{rest}). apply (optimum_sound _ _ _ bounded)."
        yield _theorem(last, claims, proof)
    yield f"Print Assumptions {last}.\n"


def _claims(certificate: Certificate) -> list[tuple[str, str]]:
    """Each claim in words and in Coq, in the order of `claims` in soundness.v."""
    cover, k = certificate.cover, number(certificate.k)
    if not cover:
        return [("No cover exists with k * m copies of each vertex.", f"forall h, ~ cover problem {k} h")]
    cost, bound = number(cover.cost), number(cover.lower_bound)
    claims = [
        ("The plan serves every edge with at most k * m copies of each vertex.", f"cover problem {k} plan"),
        ("This is its cost.", f"cost problem plan == {cost}"),
        (
            "No cover within the original multiplicities costs less than the lower bound.",
            f"(forall h, cover problem 1 h -> {bound} <= cost problem h)",
        ),
    ]
    if certificate.ratio is not None:
        promise = f"{cost} <= {number(certificate.ratio)} * {bound}"
        claims.append(("The cost is at most the ratio times that bound.", promise))
    if certificate.hall_set is not None:
        claims.append(("The original multiplicities allow no cover.", "(forall h, ~ cover problem 1 h)"))
    return claims


def _theorem(name: str, claims: list[tuple[str, str]], proof: str) -> str:
    statement = " /\\\n".join(f"  (* {words} *)\n  {claim}" for words, claim in claims)
    return (
        f"Theorem {name} :\n{statement}.\n"
        f"Proof. {proof} vm_cast_no_check (eq_refl true). Qed.\nCheck {name}.\n\n"
    )


def number(value: Number) -> str:
    text = to_text(value).replace("/", " # ")
    return text if text.isdigit() else f"({text})"


def _definition(name: str, body: str) -> str:
    return f"Definition {name} := {body}.\n\n"


def _list(items: Iterable[str], indent: str = "") -> str:
    listed = list(items)
    if len(listed) <= _LONGEST_LIST:
        return f"[{indent}" + f";{indent or ' '}".join(listed) + "]"
    starts = range(0, len(listed), _LONGEST_LIST)
    return f"(concat {_lines(_list(listed[start : start + _LONGEST_LIST], indent) for start in starts)})"


def _lines(items: Iterable[str]) -> str:
    return _list(items, "\n  ")


def _positions(positions: Sequence[int]) -> str:
    return f"{_list(map(str, positions))}%N"


def _sparse(entries: Sparse) -> str:
    return _list(f"At {place} {number(value)}" for place, value in entries.items() if value)


def _table(instance: Instance, table: Table) -> str:
    rows = zip(instance.members, table, strict=True)
    return _lines(_sparse(dict(zip(members, row, strict=True))) for members, row in rows)


def _named(items: Sequence[str], ids: Sequence[str]) -> Iterator[str]:
    for position, (item, name) in enumerate(zip(items, ids, strict=True)):
        yield f"{_comment(f'{position}: {name}')} {item}"


def _comment(text: str) -> str:
    """Only a star can open or end a comment, and only a quote can start a string in one."""
    shown = (c if c.isprintable() and c not in '*"\\' else f"\\u{{{ord(c):x}}}" for c in text)
    return f"(* {''.join(shown)} *)"
