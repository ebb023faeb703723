"""The answer that the API returns: a certificate, read by id."""

from functools import cached_property
from os import PathLike
from typing import Any, Literal

from vchc_ref.core.certificate import Certificate
from vchc_ref.core.flows.shortfall import Shortfall
from vchc_ref.core.instance import Instance
from vchc_ref.core.rational import Rational
from vchc_ref.formats.certificates.writing import certificate_chunks, certificate_document
from vchc_ref.formats.output import write_atomically
from vchc_ref.partial_covers import free_vertex, shortfall_of
from vchc_ref.solving.summary import chosen_copies, in_brief, summary


class Result:
    """A cover with its lower bound, or a proof that there is none. `str(result)` is the summary.

    `solve`, `optimize` and `tighten` return it, and `vchc_ref.checker.verify` takes it. Only a result of
    `solve` passes that function's default level, so give it level="bound" or "optimum" for the others.

    Rationals are gmpy2's `mpq`, the elements of SymPy's QQ. If the status is "infeasible", the numbers are
    None and the mappings are empty. The vertex that `optimize` adds to take `unserved` demand is part of
    `instance`, but not of `copies` and `assignment`.

    Example:
        >>> from vchc_ref import solve
        >>> result = solve("docs/examples/clinics.json", k=1)
        >>> result
        <Result: cover, cost 5900, lower bound ~4360.714 (30525/7), gap 35.3%, k = 1>
        >>> print(result.assignment["Docks"])
        {'Harbour': mpq(110,1)}
    """

    def __init__(self, certificate: Certificate) -> None:
        self._certificate = certificate
        self._cover = certificate.cover

    @property
    def instance(self) -> Instance:
        """The problem, with its original multiplicities."""
        return self._certificate.instance

    @property
    def k(self) -> int:
        """The factor on the multiplicities."""
        return self._certificate.k

    @property
    def f(self) -> int:
        """The size of the largest edge, but at least 2."""
        return self.instance.f

    @property
    def status(self) -> Literal["cover", "infeasible"]:
        """It is "cover", or "infeasible" if k times the multiplicities allow none."""
        return "cover" if self._cover else "infeasible"

    @property
    def hall_set(self) -> tuple[str, ...] | None:
        """If the original instance has no cover, ids of edges that ask for more than their vertices hold."""
        return self._certificate.hall_ids

    @cached_property
    def _shortfall(self) -> Shortfall:
        return shortfall_of(self._certificate)

    @property
    def shortfall(self) -> Rational:
        """The least demand that has to stay unserved within the original multiplicities."""
        return Rational(self._shortfall.amount)

    @property
    def out_of_reach(self) -> list[str]:
        """The edges with demand that no vertex can serve."""
        return [self.instance.edge_ids[e] for e in self._shortfall.out_of_reach]

    @property
    def full(self) -> list[str]:
        """The vertices at which more capacity would lower the shortfall."""
        return [self.instance.vertex_ids[v] for v in self._shortfall.full]

    @property
    def unserved(self) -> Rational | None:
        """The demand that this plan leaves unserved: 0, unless `optimize` was allowed to leave some."""
        if not self._cover:
            return None
        free = free_vertex(self.instance)
        return Rational(0 if free is None else self._cover.loads[free])

    @property
    def cost(self) -> Rational | None:
        """The weight of all copies."""
        return Rational(self._cover.cost) if self._cover else None

    @property
    def lower_bound(self) -> Rational | None:
        """No cover within the original multiplicities costs less."""
        return Rational(self._cover.lower_bound) if self._cover else None

    @property
    def quotient(self) -> Rational | None:
        """cost / lower_bound, if the bound is positive."""
        return self._cover.quotient if self._cover else None

    @property
    def gap(self) -> Rational | None:
        """cost / lower_bound − 1, if the bound is positive. Extra copies can make it negative."""
        return None if self.quotient is None else self.quotient - 1

    @property
    def is_optimal(self) -> bool:
        """Whether the cover keeps the original multiplicities, and costs no more than the lower bound."""
        return bool(self._cover and self._cover.is_optimal)

    @property
    def ratio(self) -> Rational | None:
        """The promised ρ(f, k), which the quotient never exceeds. None for k = 1."""
        return self._certificate.ratio

    @cached_property
    def copies(self) -> dict[str, int]:
        """The chosen vertices, with the number of copies of each."""
        return chosen_copies(self._cover) if self._cover else {}

    @cached_property
    def over_limit(self) -> dict[str, int]:
        """The vertices with more copies than their original multiplicity, with that multiplicity."""
        return dict(self._cover.over_limit) if self._cover else {}

    @cached_property
    def assignment(self) -> dict[str, dict[str, Rational]]:
        """h*: for each edge, the vertices that serve it and how much each serves."""
        if not self._cover:
            return {}
        names, free = self.instance.vertex_ids, free_vertex(self.instance)
        rows = zip(self.instance.edge_ids, self.instance.members, self._cover.assignment, strict=True)
        return {
            edge: {names[v]: Rational(q) for v, q in zip(members, row, strict=True) if q and v != free}
            for edge, members, row in rows
        }

    def tables(self) -> dict[str, list[dict[str, str | int | float | None]]]:
        """The plan as the tables "summary", "vertices" and "assignment", each a list of rows.

        A row maps headings to text and plain numbers, ready for `pandas.DataFrame` and `json.dumps`. A number
        that is not whole is the nearest float. One beyond 10³⁰⁰, or below its reciprocal, is text.
        """
        from vchc_ref.formats.exports.plan_tables import plain_cell, plan_tables

        return {
            name: [dict(zip(table.headings, map(plain_cell, row), strict=True)) for row in table.rows]
            for name, table in plan_tables(self._certificate).items()
        }

    def to_dict(self) -> dict[str, Any]:
        """The certificate as a fresh JSON value."""
        return certificate_document(self._certificate)

    def to_bytes(self) -> bytes:
        """The certificate file. The same input gives the same bytes."""
        return b"".join(certificate_chunks(self._certificate))

    def write(self, path: str | PathLike[str]) -> None:
        """Write the certificate atomically; compressed if the name ends in `.gz`."""
        write_atomically(path, certificate_chunks(self._certificate))

    def __str__(self) -> str:
        return summary(self._certificate)

    def __repr__(self) -> str:
        return f"<Result: {in_brief(self._certificate)}>"


def unwrapped(result: Result) -> Certificate:
    """The data behind a result, for the package's own use."""
    return result._certificate
