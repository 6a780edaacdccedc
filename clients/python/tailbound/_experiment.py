import asyncio
import inspect
import threading
from collections.abc import Awaitable, Callable, Sequence
from typing import Any, TypeVar, cast

from ._attempts import Attempts
from ._call import Call
from ._link import Link
from ._local import LocalChoice
from ._reporter import Reporter
from ._scope import Scope, end_when_done
from ._values import Outcome, Request, Stats

T = TypeVar("T")

MOST_FALLBACKS = 1000


class Experiment:
    """Safe to share between threads and tasks. `Tailbound.experiment` makes one."""

    def __init__(
        self,
        connect: Callable[[], Link],
        fallback: Sequence[str],
        deadline: float,
        reporter: Reporter,
        warn: Callable[[str], None],
    ) -> None:
        self._connect = connect
        self._fallback = fallback
        self._deadline = deadline
        self._reporter = reporter
        self._warn = warn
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
        """Calls the function with an arm, and reports how it went. If it raises, another arm is tried, up to `attempts`."""
        tries = self._attempts(segment, subject, eligible_arms, attempts)
        call = tries.first()
        while True:
            try:
                result = function(call)
            except BaseException as error:
                if not (self._reporter.end(call, error) and (following := tries.after(call.arm))):
                    raise
                call = following
            else:
                return cast(T, end_when_done(call, result, self._reporter.end, self._warn))

    async def run_async(
        self,
        function: Callable[[Call], Awaitable[T]],
        *,
        segment: str | None = None,
        subject: str | None = None,
        eligible_arms: Sequence[str] | None = None,
        attempts: int = 1,
        timeout: float | None = None,
    ) -> T:
        """The same under asyncio. An attempt fails after `timeout` seconds. A task that is cancelled abandons its call."""
        if timeout is not None and not timeout > 0:
            raise ValueError("timeout must be above 0")
        tries = self._attempts(segment, subject, eligible_arms, attempts)
        call = await tries.first_async()
        while True:
            work: asyncio.Future[Any] | None = None
            try:
                result: Any = function(call)
                if inspect.isawaitable(result):
                    work = None if timeout is None else asyncio.ensure_future(result)
                    result = await (result if work is None else asyncio.wait_for(work, timeout))
            except BaseException as error:
                # Work that raises a TimeoutError of its own is not cancelled.
                if has_run_out := isinstance(error, asyncio.TimeoutError) and work is not None and work.cancelled():
                    call.fail()
                has_failed = has_run_out or self._reporter.end(call, error)
                if not (has_failed and (following := await tries.after_async(call.arm))):
                    raise
                call = following
            else:
                return cast(T, end_when_done(call, result, self._reporter.end, self._warn))

    def call(
        self, *, segment: str | None = None, subject: str | None = None, eligible_arms: Sequence[str] | None = None
    ) -> Scope:
        """For `with` or `async with`. The call lasts as long as the block, and ends as `run` would end it."""
        tries = self._attempts(segment, subject, eligible_arms)
        return Scope(tries.first, tries.first_async, self._reporter.end)

    def choose(
        self, *, segment: str | None = None, subject: str | None = None, eligible_arms: Sequence[str] | None = None
    ) -> Call:
        """For an outcome that is known later. The caller must end the call."""
        return self._attempts(segment, subject, eligible_arms).first()

    async def choose_async(
        self, *, segment: str | None = None, subject: str | None = None, eligible_arms: Sequence[str] | None = None
    ) -> Call:
        return await self._attempts(segment, subject, eligible_arms).first_async()

    def resume(self, token: str) -> Call:
        """The call that this `Call.token` came from, in any process."""
        return Call._resumed(token, self._end)

    def check(self) -> None:
        """For start-up. Raises `TailboundError` if the service is away, or the key, the experiment or a fallback is wrong."""
        self._link.check(self._fallback)

    def stats(self) -> Stats:
        return self._link.stats(self._local.choices)

    @property
    def dropped(self) -> int:
        """All that was given up: the `dropped` and the `refused` of `stats`."""
        stats = self.stats()
        return stats.dropped + stats.refused

    def _start_afresh(self) -> None:
        """Also after a fork, where the parent's threads, locks and reports must not be used."""
        self._local = LocalChoice(self._fallback)
        # It is reentrant because the garbage collector may end a generator's call at any point.
        self._lock = threading.RLock()
        self._started: Link | None = None

    @property
    def _link(self) -> Link:
        with self._lock:
            self._started = self._started or self._connect()
            return self._started

    def _attempts(
        self, segment: object, subject: object, eligible: Sequence[str] | None, attempts: int = 1
    ) -> Attempts:
        """A subject is often a number or a UUID."""
        if eligible is not None and (isinstance(eligible, str) or not eligible):
            raise ValueError("eligible_arms must list at least one arm")
        request = Request(
            None if segment is None else str(segment) or None,
            None if subject is None else str(subject),
            None if eligible is None else tuple(map(str, eligible)),
            max(0, min(MOST_FALLBACKS, attempts - 1)),
        )
        return Attempts(self._link, self._local, request, self._deadline, self._end)

    def _end(self, call: Call, outcome: Outcome, retry_after: float | None) -> None:
        if outcome in ("succeeded", "failed"):
            self._local.note_outcome(call.arm, outcome == "failed", retry_after)
        report = self._reporter.report_of(call, outcome, retry_after)
        self._link.send(report, call.decision_id, call._stamp and f"call-{call._stamp}")
