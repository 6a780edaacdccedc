import json
import time
from collections.abc import Callable, Mapping, Sequence

from ._http import Json

LONGEST_REST = 3600.0


class Call:
    """One call to `arm`. Only the first of `report`, `fail`, `abandon` and `cancel` counts.

    Set `loss` to report that in place of the milliseconds since the choice, and `metrics` for further numbers.
    """

    def __init__(
        self,
        arm: str,
        decision_id: str | None,
        segment: str | None,
        end: Callable[["Call", Json | None], None],
        fallbacks: Sequence[str] | None = None,
        age: float = 0,
    ) -> None:
        self.arm = arm
        self.decision_id = decision_id
        self.segment = segment
        self.fallbacks = fallbacks
        self.loss: float | None = None
        self.metrics: dict[str, float] = {}
        self._started = time.monotonic() - age
        self._end = [end]

    @property
    def elapsed_ms(self) -> float:
        return 1000 * (time.monotonic() - self._started)

    @property
    def token(self) -> str:
        """With this, `Experiment.resume` ends the call in another process."""
        return json.dumps([self.arm, self.decision_id, self.segment, 1000 * time.time() - self.elapsed_ms])

    def report(self, loss: float | None = None, metrics: Mapping[str, float] | None = None) -> None:
        self.loss = self.loss if loss is None else loss
        self.metrics.update(metrics or {})
        self._finish({"failed": False})

    def fail(self, retry_after: float | None = None) -> None:
        """`retry_after` is in seconds, as in a 429."""
        rest = {"retryAfter": min(LONGEST_REST, retry_after)} if retry_after is not None and retry_after >= 0 else {}
        self._finish({"failed": True, **rest})

    def abandon(self) -> None:
        """The caller gave up, or a hedge won."""
        self._finish({"abandoned": True})

    def cancel(self) -> None:
        """The arm was not used, or what went wrong was not its fault."""
        self._finish(None)

    def _finish(self, outcome: Json | None) -> None:
        try:
            end = self._end.pop()
        except IndexError:
            return
        end(self, outcome)
