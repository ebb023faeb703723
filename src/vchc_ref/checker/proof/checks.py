"""The checks of level `proof`, by name and in order: the paper's algorithm ran, and its lemmas hold."""

from vchc_ref.checker.proof import lemmas
from vchc_ref.checker.proof.ascent import saturation_order
from vchc_ref.checker.proof.reassignment import reassignment

CHECKS = {
    "saturation-order": saturation_order,
    "lemma-2": lemmas.lemma_2,
    "lemma-3": lemmas.lemma_3,
    "proposition-4": lemmas.proposition_4,
    "lemma-5": lemmas.lemma_5,
    "lemma-6": lemmas.lemma_6,
    "reassignment": reassignment,
    "lemma-8": lemmas.lemma_8,
    "lemma-9": lemmas.lemma_9,
    "lemma-10": lemmas.lemma_10,
    "lemma-11": lemmas.lemma_11,
}
