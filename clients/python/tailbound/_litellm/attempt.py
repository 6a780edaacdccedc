import asyncio
import time
from collections.abc import Callable
from typing import Any

from .._call import Call
from .._http import Json, seconds_in
from .group import Group

CALLERS_STATUSES = (400, 413, 422)
CALLERS_ERRORS = (
    "BadRequestError",
    "ContextWindowExceededError",
    "ContentPolicyViolationError",
    "UnprocessableEntityError",
)

# Of a 429 that the proxy did not log, only the name is known.
SHORT_REST = 1.0

# In seconds after the end of a stream. It is long, since a busy proxy logs late.
SUCCESS_IS_LOGGED_WITHIN = 30.0


class Attempt:
    """One call to a deployment, until LiteLLM tells how it ended. `forget` is called at its end."""

    def __init__(self, call: Call, group: Group, patience: float, forget: Callable[[], object]) -> None:
        self.has_started = False
        self._first_token_at: float | None = None
        self._call = call
        self._group = group
        self._forget = forget
        self._chosen_at = time.time()
        # LiteLLM tells nothing of a call that was cancelled, or of a stream that was left.
        self._timer = asyncio.get_running_loop().call_later(patience, self.cancel)
        self._task = asyncio.current_task()
        if self._task:
            self._task.add_done_callback(self._on_task_end)

    def note_token(self) -> None:
        self._first_token_at = self._first_token_at or time.time()

    def note_end_of_stream(self) -> None:
        """For some APIs, LiteLLM tells nothing of a stream that broke off."""
        self._timer.cancel()
        self._timer = asyncio.get_running_loop().call_later(SUCCESS_IS_LOGGED_WITHIN, self.fail, None, time.time())

    def succeed(self, logged: Json, response: Any, ended_at: float) -> None:
        # For some APIs, LiteLLM gives the end of the stream as its start.
        logged_start = logged.get("completion_start_time")
        ttft = self._millis_until(
            min(logged_start.timestamp() if logged_start else ended_at, self._first_token_at or ended_at)
        )
        whole = self._millis_until(ended_at)
        usage = _field(response, "usage")
        tokens = _field(usage, "completion_tokens") or _field(usage, "output_tokens")
        loss = {"time": whole, "first_token": ttft, "time_per_token": whole / tokens if tokens else None}
        if logged.get("cache_hit") or loss[self._group.loss] is None:
            return self.cancel()
        known = {"ttft": ttft, "cost": logged.get("response_cost")}
        metrics = {name: value for name, value in known.items() if name in self._group.metrics and value is not None}
        self._close().report(loss[self._group.loss], metrics)

    def fail(self, error: object, ended_at: float | None = None) -> None:
        """The error is an exception, the name of its class, or None if it is not known."""
        status = 429 if error == "RateLimitError" else getattr(error, "status_code", None)
        # A 429 before the call has started comes from LiteLLM's own limit.
        if status in CALLERS_STATUSES or error in CALLERS_ERRORS or (status == 429 and not self.has_started):
            return self.cancel()
        if self._group.loss != "time_per_token":
            self._call.loss = self._millis_until(ended_at or time.time())
        self._close().fail(_rest_after(error) if status == 429 else None)

    def leave(self) -> None:
        """The caller has gone before the answer was complete."""
        if self._group.loss == "time_per_token":
            self.cancel()
        elif self._group.loss == "first_token" and self._first_token_at:
            self._close().report(self._millis_until(self._first_token_at))
        else:
            self._call.loss = self._call.elapsed_ms
            self._close().abandon()

    def cancel(self) -> None:
        self._close().cancel()

    def _millis_until(self, moment: float) -> float:
        return 1000 * (moment - self._chosen_at)

    def _on_task_end(self, task: asyncio.Task[Any]) -> None:
        if not self.has_started:
            self.cancel()
        elif task.cancelled():
            self.leave()

    def _close(self) -> Call:
        self._forget()
        self._timer.cancel()
        if self._task:
            self._task.remove_done_callback(self._on_task_end)
        return self._call


def _field(holder: Any, name: str) -> Any:
    return holder.get(name) if isinstance(holder, dict) else getattr(holder, name, None)


def _rest_after(error: object) -> float | None:
    if isinstance(error, str):
        return SHORT_REST
    headers = getattr(error, "litellm_response_headers", None) or {}
    return seconds_in(next((value for name, value in headers.items() if name.lower() == "retry-after"), ""))
