import time

from ._call import Call, Ending
from ._link import Link
from ._local import LocalChoice
from ._values import NO_ARM, Decision, Request


class Attempts:
    """Finds an arm for each attempt of one call. Each is a decision of its own, so that it counts against limits and load."""

    def __init__(self, link: Link, local: LocalChoice, request: Request, deadline: float, end: Ending) -> None:
        self._link = link
        self._local = local
        self._request = request
        self._end = end
        self._left = request.fallbacks
        self._offered: list[str] | None = None
        # The attempts share one deadline. Once nearly all of it is spent, the service is not asked again.
        self._wait_left = deadline
        self._least_wait = deadline / 10

    def first(self) -> Call:
        return self._first(self._decide())

    async def first_async(self) -> Call:
        return self._first(await self._decide_async())

    def after(self, *failed: str) -> Call | None:
        """The attempt after these arms have failed, if there may be one."""
        return self._further(self._decide()) if self._goes_on(*failed) else None

    async def after_async(self, *failed: str) -> Call | None:
        return self._further(await self._decide_async()) if self._goes_on(*failed) else None

    def _goes_on(self, *failed: str) -> bool:
        self._request = self._request._replace(fallbacks=0, tried=(*self._request.tried, *failed))
        self._left -= 1
        return self._left >= 0

    def _decide(self) -> Decision | None:
        start = time.monotonic()
        decision = self._link.decide(self._request, self._wait_left) if self._wait_left >= self._least_wait else None
        self._wait_left -= time.monotonic() - start
        return decision

    async def _decide_async(self) -> Decision | None:
        start = time.monotonic()
        decision = (
            await self._link.decide_async(self._request, self._wait_left)
            if self._wait_left >= self._least_wait
            else None
        )
        self._wait_left -= time.monotonic() - start
        return decision

    def _first(self, decision: Decision | None) -> Call:
        if decision is None:
            decision = self._local.choose(self._request)
        elif decision.safeguard != "probe":
            self._local.note_decision(self._request, decision.arm)
        self._offered = decision.fallbacks
        return Call(decision, self._request.segment, self._end)

    def _further(self, decision: Decision | None) -> Call | None:
        decision = decision or self._local.choose(self._request, self._offered)
        return None if decision is NO_ARM else Call(decision, self._request.segment, self._end)
