import json
import secrets
import time
from collections.abc import Callable, Mapping

from ._values import Decision, Outcome

LONGEST_REST = 3600.0

Ending = Callable[["Call", Outcome, float | None], None]


class Call:
    """One call to `arm`. Only the first of `report`, `fail`, `abandon` and `cancel` counts.

    Set `loss` to report that in place of the milliseconds since the choice, and `metrics` for further numbers.
    `safeguard` is the decision's, such as "over-limit". `decision_id` is None for an arm that was chosen locally.
    """

    def __init__(self, decision: Decision, segment: str | None, end: Ending) -> None:
        self.arm = decision.arm
        self.decision_id = decision.id
        self.safeguard = decision.safeguard
        self.fallbacks = decision.fallbacks
        self.segment = segment
        self.loss: float | None = None
        self.metrics: dict[str, float] = {}
        self._started = time.monotonic()
        self._end = [end]
        # The start in milliseconds, once there is a token. Random decimals make it the call's name too.
        self._stamp: str | None = None

    @classmethod
    def _resumed(cls, token: str, end: Ending) -> "Call":
        arm, decision_id, segment, stamp = json.loads(token, parse_float=str, parse_int=str)
        call = cls(Decision(arm, decision_id), segment, end)
        call._started -= max(0, time.time() - float(stamp) / 1000)
        call._stamp = stamp
        return call

    @property
    def elapsed_ms(self) -> float:
        return 1000 * (time.monotonic() - self._started)

    @property
    def token(self) -> str:
        """With this, `Experiment.resume` ends the call in another process."""
        self._stamp = self._stamp or f"{round(1000 * time.time() - self.elapsed_ms)}.{secrets.randbits(63)}"
        return f"{json.dumps([self.arm, self.decision_id, self.segment])[:-1]}, {self._stamp}]"

    def report(self, loss: float | None = None, metrics: Mapping[str, float] | None = None) -> None:
        self.loss = self.loss if loss is None else loss
        self.metrics.update(metrics or {})
        self._finish("succeeded")

    def fail(self, retry_after: float | None = None) -> None:
        """`retry_after` is in seconds, as in a 429."""
        self._finish("failed", min(LONGEST_REST, retry_after) if retry_after is not None and retry_after >= 0 else None)

    def abandon(self) -> None:
        """The caller gave up, or a hedge won."""
        self._finish("abandoned")

    def cancel(self) -> None:
        """The arm was not used, or what went wrong was not its fault."""
        self._finish("cancelled")

    def _finish(self, outcome: Outcome, retry_after: float | None = None) -> None:
        try:
            end = self._end.pop()
        except IndexError:
            return
        end(self, outcome, retry_after)
