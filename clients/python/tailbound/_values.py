"""The plain values that pass between the library's parts."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ._http import Json

Outcome = Literal["succeeded", "failed", "abandoned", "cancelled"]


class Request(NamedTuple):
    """What one attempt asks for. `tried` has the arms of the call's earlier attempts."""

    segment: str | None
    subject: str | None
    eligible: tuple[str, ...] | None
    fallbacks: int
    tried: tuple[str, ...] = ()

    def body(self, count: int) -> Json:
        names = ("segment", "subject", "eligibleArms", "fallbacks", "triedArms")
        return {"count": count} | {name: value for name, value in zip(names, self, strict=True) if value}


class Decision(NamedTuple):
    """It has no `id` if the service did not make it."""

    arm: str
    id: str | None = None
    safeguard: str | None = None
    fallbacks: list[str] | None = None


# The answer to a failover when no other arm has room.
NO_ARM = Decision("")


@dataclass(frozen=True)
class Report:
    """How one call ended."""

    arm: str
    outcome: Outcome
    segment: str | None = None
    loss: float | None = None
    metrics: dict[str, float] = field(default_factory=dict)
    retry_after: float | None = None


@dataclass(frozen=True)
class Stats:
    """The counts run from the start of the client."""

    reachable: bool
    """Whether the service answered the latest request, and decisions are being asked for. It is false before any."""
    local_choices: int
    """The attempts whose arm was chosen without the service."""
    waiting: int
    """The reports and cancellations that have not been acknowledged yet."""
    dropped: int
    """Those that were given up because the queue was full or closed."""
    refused: int
    """Those that the service or a gateway would not take."""
