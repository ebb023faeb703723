"""The rare branches of the algorithm, told from the certificate of a run."""

from collections.abc import Iterator
from itertools import pairwise

from vchc_ref.core.certificate import Certificate, Cover, Proof
from vchc_ref.core.instance import loads

BRANCHES = {
    "infeasible": "there is no cover even with k*m copies",
    "original-infeasible": "there is a cover with k*m copies, but none with m",
    "tie": "two vertices saturate at the same time",
    "pending": "a vertex becomes pending",
    "release-of-three": "one step releases three vertices or more",
    "partial-release": "a release leaves a vertex pending, so Self-Containment recurses",
    "heavy-with-small-load": "a vertex saturates heavy but ends with a load within c",
    "unusable-with-eta": "a vertex without copies needs a positive eta",
    "reassignment": "demand is reassigned",
    "lemma-9-case-1": "a vertex outside V_S keeps a load above c",
    "lemma-9-case-2": "reassignment brings a load down to c or below",
    "lemma-9-case-3": "a vertex with a load within c is charged by its map l",
}


def branches(certificate: Certificate) -> set[str]:
    cover = certificate.cover
    if not (cover and cover.proof):
        return {"infeasible"}
    reached = {*_of_ascent(cover, cover.proof), *_of_charges(cover, cover.proof)}
    if certificate.hall_set is not None:
        reached.add("original-infeasible")
    return reached


def _of_ascent(cover: Cover, proof: Proof) -> Iterator[str]:
    instance, steps = cover.instance, proof.saturation_order
    load = loads(instance, proof.initial_assignment)
    open_edges = list(zip(instance.members, instance.demands, strict=True))
    pending: set[int] = set()
    for u, _, released in steps:
        pending = (pending | {u}).difference(released)
        if not released:
            yield "pending"
            continue
        if len(released) >= 3:
            yield "release-of-three"
        if pending:
            yield "partial-release"
        if load[u] <= instance.capacities[u] < sum(demand for edge, demand in open_edges if u in edge):
            yield "heavy-with-small-load"
        open_edges = [(edge, demand) for edge, demand in open_edges if set(released).isdisjoint(edge)]
    if any(first.time == second.time for first, second in pairwise(steps)):
        yield "tie"
    if any(eta and not m for eta, m in zip(cover.dual.eta, instance.multiplicities, strict=True)):
        yield "unusable-with-eta"


def _of_charges(cover: Cover, proof: Proof) -> Iterator[str]:
    instance = cover.instance
    load = loads(instance, proof.initial_assignment)
    if any(
        list(old) != list(new) for old, new in zip(proof.initial_assignment, cover.assignment, strict=True)
    ):
        yield "reassignment"
    for u, _, released in proof.saturation_order:
        if released:
            capacity = instance.capacities[u]
            yield f"lemma-9-case-{1 if cover.loads[u] > capacity else 2 if load[u] > capacity else 3}"
