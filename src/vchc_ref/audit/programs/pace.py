"""The formats of the PACE challenges: vertex cover (2019, "td") and hitting set (2025, "hs")."""

from dataclasses import replace

from vchc_ref.audit.judging.answers import Objection
from vchc_ref.checker.model import Malformed
from vchc_ref.core.instance import Instance
from vchc_ref.core.rational import is_short_count
from vchc_ref.core.support.errors import quoted

PROFILES = ("no-capacities", "unit-weights", "unit-demands", "feasible")
"""What a PACE file can say."""
SUFFIXES = {"td": "gr", "hs": "hgr"}


def request(instance: Instance, kind: str) -> bytes:
    """The vertex at position v has the number v + 1."""
    header = f"p {kind} {len(instance.weights)} {len(instance.members)}"
    return "\n".join([header, *_edge_lines(instance), ""]).encode()


def _edge_lines(instance: Instance) -> list[str]:
    return [" ".join(str(v + 1) for v in edge) for edge in instance.members]


def with_file_ids(instance: Instance) -> Instance:
    """The instance with the ids that a message should use: a vertex's number, and an edge's line."""
    return replace(
        instance,
        vertex_ids=tuple(str(v + 1) for v in range(len(instance.weights))),
        edge_ids=tuple(f"line {number}: {line}" for number, line in enumerate(_edge_lines(instance), 2)),
    )


def answer(output: bytes, instance: Instance) -> dict[str, object]:
    """A solution of either year, as an answer with `copies`: its size or `s vc N SIZE`, then its vertices."""
    lines = enumerate(output.decode(errors="replace").splitlines(), 1)
    rows = [(number, line.split()) for number, line in lines if line.strip() and not line.startswith("c")]
    if not rows:
        raise Malformed("the solution holds nothing but comments")
    (first, header), count = rows[0], len(instance.weights)
    if len(header) == 4 and header[:2] == ["s", "vc"]:
        if (stated := _number(first, header[2:3], "the number of vertices")) != count:
            raise Objection("instance", f"the solution is for {stated:,} vertices, not {count:,}")
        header = header[3:]
    size = _number(first, header, '"s vc VERTICES SIZE", or the size alone')
    copies: dict[str, int] = {}
    for number, words in rows[1:]:
        if not 1 <= (v := _number(number, words, "one vertex")) <= count:
            raise Malformed(f"line {number}: the vertices are 1 to {count}, and {v} is none of them")
        if (name := instance.vertex_ids[v - 1]) in copies:
            raise Malformed(f"line {number}: vertex {v} stands twice")
        copies[name] = 1
    return {"status": "cover", "copies": copies, "claims": {"cost": size}}


def _number(line: int, words: list[str], wanted: str) -> int:
    text = " ".join(words)
    if not is_short_count(text):
        raise Malformed(f"line {line}: expected {wanted}, found {quoted(text)}")
    return int(text)
