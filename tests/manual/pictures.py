"""The pictures of the manual. Those of docs/algorithm.md take every number from a run."""

from pathlib import Path

from tests.manual.svg import AMBER, BLUE, GREEN, INK, PURPLE, RED, RULE, SOFT, WIDTH, Picture
from vchc_ref import read_instance
from vchc_ref.core.algorithm import certificate_of
from vchc_ref.core.instance import copies, edges_at, loads, supplies
from vchc_ref.core.literal.self_containment import max_flow

EXAMPLE = read_instance(Path(__file__).parents[2] / "docs" / "examples" / "walkthrough.json")
K = 2
COVER = certificate_of(EXAMPLE, K, "literal").cover
STEPS = COVER.proof.saturation_order
SUPPLY = supplies(EXAMPLE, K)
EDGES, VERTICES = range(len(EXAMPLE.edge_ids)), range(len(EXAMPLE.vertex_ids))
COLOURS = (BLUE, AMBER, GREEN, PURPLE)


def two_columns(edge_notes, vertex_notes, lit, flow, labels=None):
    """Edges beside vertices. A line is as thick as its flow, and only the vertices in `lit` have a colour."""
    left, right, card = 190, 470, 180
    rows = [58 + 58 * row for row in range(max(len(EDGES), len(VERTICES)))]
    picture = Picture(rows[-1] + 34)
    picture.text(left - card // 2, 22, "Edges", SOFT)
    picture.text(right + card // 2 + 10, 22, "Vertices", SOFT)
    for e in EDGES:
        for v in EXAMPLE.members[e]:
            if (e, v) not in flow:
                picture.line([(left, rows[e]), (right, rows[v])], RULE if flow else SOFT, dashed=bool(flow))
    for (e, v), amount in flow.items():
        picture.line([(left, rows[e]), (right, rows[v])], COLOURS[v], width=2 * amount)
    for (e, v), label in (labels or flow).items():
        x, y = (left + right) // 2, (rows[e] + rows[v]) // 2
        half = 7 + 4 * len(str(label))
        picture.box(x - half, y - 10, 2 * half, 20, COLOURS[v], "white")
        picture.text(x, y + 5, str(label), weight="bold")
    for e in EDGES:
        is_lit = not lit.isdisjoint(EXAMPLE.members[e])
        picture.card(left - card, rows[e], card, EXAMPLE.edge_ids[e], edge_notes[e], INK if is_lit else None)
    for v in VERTICES:
        colour = COLOURS[v] if v in lit else None
        picture.card(right, rows[v], card + 20, EXAMPLE.vertex_ids[v], vertex_notes[v], colour)
    return picture


def instance():
    numbers = zip(EXAMPLE.weights, EXAMPLE.capacities, EXAMPLE.multiplicities, strict=True)
    vertex_notes = [f"w = {w},  c = {c},  m = {m}" for w, c, m in numbers]
    return two_columns([f"d = {d}" for d in EXAMPLE.demands], vertex_notes, {*VERTICES}, {})


def step(number):
    """The flow of Self-Containment, in a step before which no edge has closed."""
    assert not any(earlier.released for earlier in STEPS[:number])
    group = {each.vertex for each in STEPS[: number + 1]}
    edges = [e for e in EDGES if not group.isdisjoint(EXAMPLE.members[e])]
    flow = max_flow(EXAMPLE, SUPPLY, edges, group, STEPS[number].vertex)
    table = [[flow.get((e, v), 0) for v in EXAMPLE.members[e]] for e in EDGES]
    edge_notes = [
        f"gets {sum(row)} of {d}" if e in edges else "open"
        for e, (row, d) in enumerate(zip(table, EXAMPLE.demands, strict=True))
    ]
    fate = "released" if STEPS[number].released else "pending"
    vertex_notes = [
        f"{fate}: takes {load} of {SUPPLY[v]}" if v in group else "still paying"
        for v, load in enumerate(loads(EXAMPLE, table))
    ]
    return two_columns(edge_notes, vertex_notes, group, flow)


def entries(table):
    return {(e, v): amount for e in EDGES for v, amount in zip(EXAMPLE.members[e], table[e], strict=True)}


def change(before, after):
    return str(after) if before == after else f"{before} → {after}"


def move():
    first, final = entries(COVER.proof.initial_assignment), entries(COVER.assignment)
    first_loads = loads(EXAMPLE, COVER.proof.initial_assignment)
    first_copies = copies(EXAMPLE, first_loads)
    vertex_notes = [
        f"load {change(first_loads[v], COVER.loads[v])},  copies {change(first_copies[v], COVER.copies[v])}"
        for v in VERTICES
    ]
    flow = {pair: amount for pair, amount in final.items() if amount}
    labels = {pair: change(first[pair], amount) for pair, amount in flow.items()}
    chosen = {v for v in VERTICES if COVER.copies[v]}
    return two_columns([f"d = {d}" for d in EXAMPLE.demands], vertex_notes, chosen, flow, labels)


def paid(v, time):
    """c·z + Σ d·g, as they stood at this time."""
    y, z = COVER.dual.y, min(time, COVER.dual.z[v])
    by_g = sum(EXAMPLE.demands[e] * max(0, min(time, y[e]) - z) for e in edges_at(EXAMPLE)[v])
    return EXAMPLE.capacities[v] * z + by_g


def ascent():
    """A chart for each vertex, of what it has been paid against the time."""
    floor, tall, wide = 215, 170, 120
    picture = Picture(floor + 42)
    times, top = [0, *(each.time for each in STEPS)], max(EXAMPLE.weights)
    saturation = {each.vertex: each.time for each in STEPS}
    for v in VERTICES:
        left = 36 + v * (WIDTH - 10) // len(VERTICES)

        def at(time, amount, left=left):
            return int(left + wide * time // times[-1]), int(floor - tall * amount // top)

        weight, in_all = EXAMPLE.weights[v], paid(v, times[-1])
        picture.text(left + wide // 2, 24, EXAMPLE.vertex_ids[v], COLOURS[v], size=14, weight="bold")
        picture.line([at(0, top), at(0, 0), at(times[-1], 0)], RULE)
        picture.line([at(0, weight), at(times[-1], weight)], dashed=True)
        picture.line([at(time, paid(v, time)) for time in times], COLOURS[v], width=2.5)
        for amount in dict.fromkeys((weight, in_all)):
            picture.text(left - 5, at(0, amount)[1] + 4, str(amount), SOFT, anchor="end")
        for time in times:
            picture.text(at(time, 0)[0], floor + 16, str(time), SOFT)
        if v in saturation:
            picture.dot(*at(saturation[v], weight), COLOURS[v])
        if eta := COVER.dual.eta[v]:
            x, y = at(times[-1], in_all)
            picture.line([(x, y), at(times[-1], weight)], RED, width=2)
            picture.text(x - 6, y + 19, f"η = {eta}", RED, anchor="end")
    picture.text(WIDTH // 2, floor + 34, "time", SOFT)
    return picture


def charges():
    """A bar for each edge, of f·d units, with what each vertex charges."""
    left, unit = 110, 26
    picture = Picture(16 + 44 * len(EDGES))
    for e in EDGES:
        top, x, most = 14 + 44 * e, left, EXAMPLE.f * EXAMPLE.demands[e]
        picture.text(left - 10, top + 13, EXAMPLE.edge_ids[e], size=14, anchor="end", weight="bold")
        picture.text(left - 10, top + 28, f"y = {COVER.dual.y[e]}", SOFT, anchor="end")
        picture.box(left, top, unit * most, 32, RULE)
        picture.text(left + unit * most + 8, top + 21, f"f·d = {most}", SOFT, anchor="start")
        for v, units in zip(EXAMPLE.members[e], COVER.proof.charges[e], strict=True):
            if width := unit * int(units):
                picture.box(x, top, width, 32, "white", COLOURS[v])
                name = EXAMPLE.vertex_ids[v] if units > 1 else EXAMPLE.vertex_ids[v][0]
                picture.text(x + width // 2, top + 21, f"{name} {units}", "white", size=12)
                x += width
    return picture


def trust():
    picture = Picture(124)
    picture.box(354, 8, 318, 108, GREEN, "#e2f4e9")
    picture.text(513, 104, "trusted: the checker, Python and gmpy2", GREEN, weight="bold")
    picture.text(172, 104, "not trusted", SOFT, weight="bold")
    picture.card(10, 52, 150, "solver", "ours, or any other")
    picture.card(190, 52, 150, "certificate", "instance, cover, proof")
    picture.card(372, 52, 140, "checker", "vchc-verify", GREEN)
    picture.card(542, 52, 118, "verdict", "and exit code", GREEN)
    for start, end in (160, 188), (340, 370), (512, 540):
        picture.arrow(start, end, 52)
    return picture


def pictures():
    """Each file's name and text."""
    drawn = {
        "instance": instance(),
        "ascent": ascent(),
        "pending": step(0),
        "release": step(1),
        "move": move(),
        "charges": charges(),
        "trust": trust(),
    }
    return {f"{name}.svg": str(picture) for name, picture in drawn.items()}
