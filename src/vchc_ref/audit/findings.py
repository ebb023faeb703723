"""What comes of one request: a finding, or a pass."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from vchc_ref.audit.judging.answers import Answer
from vchc_ref.audit.judging.ratio import Known
from vchc_ref.audit.judging.witness import Copies, Witness
from vchc_ref.core.instance import incident_demands
from vchc_ref.core.rational import Number
from vchc_ref.search.cases import Case


@dataclass(frozen=True, kw_only=True)
class Finding:
    """A request on which the program failed, or on which the verdict is "inconclusive".

    `kind` is "wrong-answer", "crash", "timeout", "garbage" or "unbounded-output". A wrong answer has the
    name of the `check` that it fails.
    """

    kind: str
    check: str | None
    message: str
    case: Case
    output: bytes
    errors: bytes
    history: Sequence[Case] = ()
    """The earlier requests to the same process, if it takes them to fail."""
    source: str = ""
    """Where the case came from before it was shrunk, such as a corpus case."""
    repeatable: bool = True
    is_cut_short: bool = False
    """The time for shrinking ran out."""
    seconds: float = field(default=0, compare=False)
    quotient: Number | None = None
    """The cost over our best lower bound, if the ratio is at issue."""
    known: Known = field(default=None, compare=False, repr=False)
    """What the answer was held against."""
    witness: Witness | None = field(default=None, compare=False, repr=False)
    """The cheaper cover, if the answer breaks the ratio."""
    is_answered: bool = True
    """If not, `output` is what the program had printed when it crashed or was stopped."""
    is_parting: bool = False
    """It came at the end of the input, after the case was answered."""
    pace_file: bytes | None = None
    """What a PACE solver read."""

    @property
    def name(self) -> str:
        """Failures of the same name count as one finding."""
        return f"{self.kind}-{self.check}" if self.check else self.kind

    @property
    def is_failure(self) -> bool:
        return self.kind != "inconclusive"

    def excused(self, cause: str) -> "Finding":
        """Inconclusive instead. The cause takes the place of any advice in the message."""
        message = f"{self.message.partition(';')[0]}, but {cause}"
        return replace(self, kind="inconclusive", message=message, history=())


@dataclass(frozen=True, kw_only=True)
class Pass:
    """An answer with no fault. An unsupported request has none either, but shows nothing."""

    seconds: float
    is_supported: bool = True
    reach: Mapping[str, int] = field(default_factory=dict)
    cost: Number = 0
    copies: Copies | None = None
    """Those that its cover needs, by position in the request."""
    quotient: Number | None = None
    """The cost over the lower bound that cleared it."""
    is_unproved: bool = False
    """It is a cover, but its ratio was only held against other covers."""
    is_compared: bool = False
    """Its dual was held against the reference's."""
    nearness: Mapping[str, Number] = field(default_factory=dict)
    """For each check that leaves room, the share of that room which the answer took. It fails above 1."""


def reach_of(answer: Answer, request_bytes: int) -> dict[str, int]:
    """The counts that a request and its right answer attain. Those of the run need the answer's proof."""
    members, proof = answer.parts.instance.members, answer.parts.proof
    degrees = incident_demands(len(answer.instance.weights), members, [1] * len(members))
    reach = {
        "vertices": len(degrees),
        "edges": len(members),
        "degree": int(max(degrees, default=0)),
        "edge_size": max(map(len, members), default=0),
        "request_bytes": request_bytes,
    }
    if answer.parts.status == "cover":
        reach["chosen"] = sum(map(bool, answer.copies or answer.solution.copies))
    if answer.parts.status == "cover" and proof:
        steps = proof.saturation_order
        reach["steps"] = len(steps)
        reach["pending"] = sum(not step.released for step in steps)
        reach["release"] = max((len(step.released) for step in steps), default=0)
    return reach
