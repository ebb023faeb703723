"""What the two engines must have in common."""

from vchc_ref.core.algorithm import certificate_of
from vchc_ref.core.certificate import g_table
from vchc_ref.core.instance import loads


def assert_engines_agree(instance, k):
    literal, incremental = (certificate_of(instance, k, engine) for engine in ("literal", "incremental"))
    assert literal.hall_set == incremental.hall_set
    assert (literal.cover is None) == (incremental.cover is None)
    if literal.cover:
        one, other = literal.cover, incremental.cover
        assert one.proof.saturation_order == other.proof.saturation_order
        assert (one.dual.y, one.dual.z, one.dual.eta) == (other.dual.y, other.dual.z, other.dual.eta)
        assert one.dual.g == g_table(instance, other.dual)
        assert loads(instance, one.proof.initial_assignment) == loads(
            instance, other.proof.initial_assignment
        )
