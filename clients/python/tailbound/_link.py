import asyncio
import concurrent.futures
import time
from collections.abc import Sequence
from typing import Protocol

from ._decider import Decider
from ._http import Http, TailboundError
from ._outbox import Outbox
from ._values import Decision, Report, Request, Stats


class Link(Protocol):
    """Where one experiment's decisions come from and its reports go. None is no decision within `wait` seconds."""

    def decide(self, request: Request, wait: float) -> Decision | None: ...
    async def decide_async(self, request: Request, wait: float) -> Decision | None: ...
    def send(self, report: Report, decision_id: str | None, key: str | None) -> None: ...
    def check(self, fallback: Sequence[str]) -> None: ...
    def stats(self, local_choices: int) -> Stats: ...
    def flush(self, timeout: float) -> bool: ...
    def close(self) -> None: ...


class ServiceLink:
    """The link to the real service. It starts threads."""

    def __init__(self, http: Http, deadline: float, capacity: int) -> None:
        self._http = http
        self._outbox = Outbox(http, capacity)
        self._decider = Decider(http, self._outbox, deadline)
        self._lost_at_last_flush = 0

    def decide(self, request: Request, wait: float) -> Decision | None:
        if not self._decider.is_asking:
            return None
        waiter = self._decider.ask(request)
        try:
            return waiter.result(wait)
        except concurrent.futures.TimeoutError:
            return self._decider.stop_waiting(waiter)
        except BaseException:
            self._decider.withdraw(waiter)
            raise

    async def decide_async(self, request: Request, wait: float) -> Decision | None:
        if not self._decider.is_asking:
            return None
        waiter = self._decider.ask(request)
        try:
            await asyncio.wait([asyncio.wrap_future(waiter)], timeout=wait)
        except asyncio.CancelledError:
            self._decider.withdraw(waiter)
            raise
        return self._decider.stop_waiting(waiter)

    def send(self, report: Report, decision_id: str | None, key: str | None) -> None:
        self._outbox.add(report, decision_id, key)

    def check(self, fallback: Sequence[str]) -> None:
        try:
            arms = self._http.send("GET", "", expect="arms")["arms"]
            self._http.send("POST", "/losses/batch", {"losses": []}, expect="results")
        finally:
            self._http.hang_up()
        if unknown := [arm for arm in fallback if arm not in arms]:
            raise TailboundError(f"the fallback {unknown[0]!r} is not an active arm of the experiment")

    def stats(self, local_choices: int) -> Stats:
        queues = (self._outbox.reports, self._outbox.cancellations)
        return Stats(
            reachable=self._http.server.is_answering and self._decider.is_asking,
            local_choices=local_choices,
            waiting=sum(queue.waiting for queue in queues),
            dropped=sum(queue.dropped for queue in queues),
            refused=sum(queue.refused for queue in queues),
        )

    def flush(self, timeout: float) -> bool:
        end, reports = time.monotonic() + timeout, self._outbox.reports
        # In this order, since a late decision or a refused report leads to a cancellation.
        drained = [part.drain(end - time.monotonic()) for part in (self._decider, reports, self._outbox.cancellations)]
        earlier, self._lost_at_last_flush = self._lost_at_last_flush, reports.dropped + reports.refused
        return all(drained) and self._lost_at_last_flush == earlier

    def close(self) -> None:
        self._decider.close()
        self._outbox.reports.close()
        self._outbox.cancellations.close()
