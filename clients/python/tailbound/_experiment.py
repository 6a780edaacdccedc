import asyncio
import concurrent.futures
import json
import math
import threading
import time
from collections.abc import Awaitable, Callable, Sequence
from typing import TypeVar

from ._call import Call
from ._decider import Decider, Request
from ._http import Http, Json, TailboundError
from ._local import LocalChoice

T = TypeVar("T")


class Experiment:
    """Safe to share between threads and tasks. `Tailbound.experiment` makes one."""

    def __init__(
        self,
        connect: Callable[[], Http],
        fallback: Sequence[str],
        deadline: float,
        capacity: int,
        is_arms_fault: Callable[[Exception], bool],
        retry_after: Callable[[Exception], float | None],
    ) -> None:
        self._connect = connect
        self._fallback = fallback
        self._deadline = deadline
        self._capacity = capacity
        self._is_arms_fault = is_arms_fault
        self._retry_after = retry_after
        self._loss_is_time: bool | None = None
        self._start_afresh()

    def run(
        self,
        function: Callable[[Call], T],
        *,
        segment: str | None = None,
        subject: str | None = None,
        eligible_arms: Sequence[str] | None = None,
        attempts: int = 1,
    ) -> T:
        """Calls the function with an arm, and reports how it went. If it raises, the next arm is tried, up to `attempts`."""
        request = _request(segment, subject, eligible_arms, attempts)
        calls = [self._choose(request)]
        while True:
            try:
                result = function(calls[-1])
            except BaseException as error:
                if not self._fails_over(request, calls, error):
                    raise
            else:
                calls[-1].report()
                return result

    async def run_async(
        self,
        function: Callable[[Call], Awaitable[T]],
        *,
        segment: str | None = None,
        subject: str | None = None,
        eligible_arms: Sequence[str] | None = None,
        attempts: int = 1,
    ) -> T:
        """The same under asyncio. A task that is cancelled abandons its call."""
        request = _request(segment, subject, eligible_arms, attempts)
        calls = [await self._choose_async(request)]
        while True:
            try:
                result = await function(calls[-1])
            except BaseException as error:
                if not self._fails_over(request, calls, error):
                    raise
            else:
                calls[-1].report()
                return result

    def choose(
        self, *, segment: str | None = None, subject: str | None = None, eligible_arms: Sequence[str] | None = None
    ) -> Call:
        """For an outcome that is known later. The caller must end the call."""
        return self._choose(_request(segment, subject, eligible_arms, 1))

    async def choose_async(
        self, *, segment: str | None = None, subject: str | None = None, eligible_arms: Sequence[str] | None = None
    ) -> Call:
        return await self._choose_async(_request(segment, subject, eligible_arms, 1))

    def resume(self, token: str) -> Call:
        """The call that this `Call.token` came from, in any process."""
        arm, decision_id, segment, started = json.loads(token)
        return Call(arm, decision_id, segment, self._end, age=max(0, time.time() - started / 1000))

    def check(self) -> None:
        """For start-up. Raises `TailboundError` if the service is away, or the key, the experiment or a fallback is wrong."""
        http = self._connect()
        try:
            arms = http.send("GET", "", expect="arms")
            http.send("POST", "/losses/batch", {"losses": []}, expect="results")
        finally:
            http.hang_up()
        if unknown := [arm for arm in self._fallback if arm not in arms]:
            raise TailboundError(f"the fallback {unknown[0]!r} is not an active arm of the experiment")

    @property
    def dropped(self) -> int:
        """The reports that were given up, because the queue was full or the service refused them."""
        return self._started.outbox.dropped if self._started else 0

    def _start_afresh(self) -> None:
        """Also after a fork, where the parent's threads, locks and reports must not be used."""
        self._http = self._connect()
        self._local = LocalChoice(self._fallback)
        self._starting = threading.Lock()
        self._started: Decider | None = None

    @property
    def _decider(self) -> Decider:
        with self._starting:
            self._started = self._started or Decider(self._http, self._deadline, self._capacity)
            return self._started

    def _choose(self, request: Request) -> Call:
        waiter = self._decider.ask(request)
        if waiter is None:
            return self._call(request, None)
        try:
            return self._call(request, waiter.result(self._deadline))
        except concurrent.futures.TimeoutError:
            return self._call(request, self._decider.stop_waiting(waiter))
        except BaseException:
            self._decider.withdraw(waiter)
            raise

    async def _choose_async(self, request: Request) -> Call:
        waiter = self._decider.ask(request)
        if waiter is None:
            return self._call(request, None)
        try:
            await asyncio.wait([asyncio.wrap_future(waiter)], timeout=self._deadline)
        except asyncio.CancelledError:
            self._decider.withdraw(waiter)
            raise
        return self._call(request, self._decider.stop_waiting(waiter))

    def _call(self, request: Request, decision: Json | None) -> Call:
        if decision is None:
            return Call(self._local.choose(request) or self._fallback[0], None, request.segment, self._end)
        if decision.get("safeguard") != "probe":
            self._local.note_decision(request, decision["arm"])
        return Call(decision["arm"], decision["id"], request.segment, self._end, decision.get("fallbacks"))

    def _fails_over(self, request: Request, calls: list[Call], error: BaseException) -> bool:
        """Ends the last call, and adds the next one if there may be one."""
        if not isinstance(error, Exception):
            calls[-1].abandon()
            return False
        is_arms_fault, retry_after = self._classify(error)
        if not is_arms_fault:
            calls[-1].cancel()
            return False
        calls[-1].fail(retry_after)
        if len(calls) > request.fallbacks:
            return False
        offered = calls[0].fallbacks
        if offered is None:
            arm = self._local.choose(request, [call.arm for call in calls])
        else:
            arm = offered[len(calls) - 1] if len(calls) <= len(offered) else None
        if arm is not None:
            calls.append(Call(arm, None, request.segment, self._end))
        return arm is not None

    def _classify(self, error: Exception) -> tuple[bool, float | None]:
        try:
            if not self._is_arms_fault(error):
                return False, None
            seconds = self._retry_after(error)
            return True, None if seconds is None else float(seconds)
        except Exception as own:  # noqa: BLE001 (it would hide the call's own error)
            self._http.warn(
                f"is_arms_fault or retry_after raised {type(own).__name__}, so the arm is taken to have failed"
            )
            return True, None

    def _end(self, call: Call, outcome: Json | None) -> None:
        report = None if outcome is None else self._report(call, outcome)
        outbox = self._decider.outbox
        if report is not None and call.decision_id:
            outbox.add("losses", {"decisionId": call.decision_id, **report})
        elif report is not None:
            outbox.add("observations", {"arm": call.arm, "segment": call.segment, **report})
        elif call.decision_id:
            outbox.add("cancel", {"id": call.decision_id})

    def _report(self, call: Call, outcome: Json) -> Json | None:
        if "failed" in outcome:
            self._local.note_outcome(call.arm, outcome["failed"], outcome.get("retryAfter"))
        if outcome.get("failed") is False:
            self._loss_is_time = call.loss is None
        # The time of a call that broke off counts only once a success has shown that losses are times.
        loss = call.elapsed_ms if call.loss is None and self._loss_is_time else call.loss
        try:
            numbers = {
                "loss": None if loss is None else _finite(loss),
                "metrics": {str(name): _finite(value) for name, value in call.metrics.items()},
            }
        except (TypeError, ValueError):
            self._http.warn("a call was not reported, because its loss or a metric is no finite number")
            return None
        return None if loss is None and "abandoned" in outcome else outcome | numbers


def _finite(value: float) -> float:
    if not math.isfinite(value):
        raise ValueError(value)
    return float(value)


def _request(segment: object, subject: object, eligible: Sequence[str] | None, attempts: int) -> Request:
    """A subject is often a number or a UUID."""
    if eligible is not None and (isinstance(eligible, str) or not eligible):
        raise ValueError("eligible_arms must list at least one arm")
    return Request(
        None if segment is None else str(segment) or None,
        None if subject is None else str(subject),
        None if eligible is None else tuple(map(str, eligible)),
        max(0, min(1000, attempts - 1)),
    )
