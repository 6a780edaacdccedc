import threading
import time
import uuid
from concurrent.futures import Future, InvalidStateError

from ._http import Http, TailboundError
from ._outbox import Outbox, fetch_decisions
from ._queue import BATCH, FIRST_PAUSE, LONGEST_PAUSE
from ._values import NO_ARM, Decision, Request

MISSES = 3
MOST_THREADS = 16
MOST_FALLBACKS = 20_000


# None is no decision. A caller that has stopped waiting cancels it.
Waiter = Future[Decision | None]


class Decider:
    """Fetches one experiment's decisions. Like requests that wait together go as one, and after a few misses none goes."""

    def __init__(self, http: Http, outbox: Outbox, deadline: float) -> None:
        self._http = http
        self._outbox = outbox
        self._deadline = deadline
        self._waiting: dict[Request, list[Waiter]] = {}
        self._under_way: set[Request] = set()
        self._changed = threading.Condition()
        self._threads = 0
        self._misses = 0
        self._is_closed = False
        self._looking = threading.Lock()

    @property
    def is_asking(self) -> bool:
        """False while the service is taken to be away."""
        return self._misses < MISSES and not self._is_closed

    def ask(self, request: Request) -> Waiter:
        waiter: Waiter = Future()
        with self._changed:
            self._waiting.setdefault(request, []).append(waiter)
            if self._threads < min(MOST_THREADS, len(self._under_way | self._waiting.keys())):
                self._threads += 1
                threading.Thread(target=self._work, name="tailbound-decisions", daemon=True).start()
            self._changed.notify_all()
        return waiter

    def stop_waiting(self, waiter: Waiter) -> Decision | None:
        """At the deadline."""
        if not waiter.cancel():
            return waiter.result()
        self._http.warn("no decision came within the deadline, so arms are chosen locally meanwhile")
        self._miss()
        return None

    def withdraw(self, waiter: Waiter) -> None:
        """For a caller that was interrupted."""
        if not waiter.cancel():
            self._cancel(waiter.result())

    def drain(self, timeout: float) -> bool:
        with self._changed:
            return self._changed.wait_for(lambda: not self._under_way and not self._waiting, timeout)

    def close(self) -> None:
        with self._changed:
            self._is_closed = True
            self._changed.notify_all()

    def _work(self) -> None:
        while taken := self._take():
            request, waiters = taken
            if waiters:
                self._fetch(request, waiters)
            with self._changed:
                self._under_way.remove(request)
                self._changed.notify_all()
        self._http.hang_up()

    def _take(self) -> tuple[Request, list[Waiter]] | None:
        with self._changed:
            while (request := next((each for each in self._waiting if each not in self._under_way), None)) is None:
                if self._is_closed:
                    return None
                self._changed.wait()
            waiters = [waiter for waiter in self._waiting.pop(request) if not waiter.cancelled()]
            most = min(BATCH, MOST_FALLBACKS // max(1, request.fallbacks))
            if waiters[most:]:
                self._waiting[request] = waiters[most:]
            self._under_way.add(request)
            return request, waiters[:most]

    def _fetch(self, request: Request, waiters: list[Waiter]) -> None:
        body, key = request.body(len(waiters)), str(uuid.uuid4())
        made: list[Decision | None] = [None] * len(waiters)
        try:
            fetched = fetch_decisions(self._http, body, key)
            made = [*fetched, *[NO_ARM] * (len(waiters) - len(fetched))]
        except TailboundError as error:
            self._http.warn(str(error))
            if error.may_have_worked:
                self._outbox.cancel_unanswered(body, key)
            # A request that is wrong in itself says nothing of the others.
            if error.status not in (400, 409):
                self._miss()
        for waiter, decision in zip(waiters, made, strict=True):
            try:
                waiter.set_result(decision)
                self._misses = 0 if decision else self._misses
            except InvalidStateError:
                self._cancel(decision)

    def _cancel(self, unused: Decision | None) -> None:
        if unused and unused.id:
            self._outbox.cancel(unused.id)

    def _miss(self) -> None:
        self._misses += 1
        if self._misses >= MISSES and self._looking.acquire(blocking=False):
            threading.Thread(target=self._look_for_return, name="tailbound-return", daemon=True).start()

    def _look_for_return(self) -> None:
        """After a return, one miss is enough to give up on the service again."""
        pause = FIRST_PAUSE
        while self._misses >= MISSES and not self._is_closed:
            time.sleep(pause)
            pause = min(LONGEST_PAUSE, 2 * pause)
            if not self._under_way and not self._outbox.reports.is_stuck and self._answers_in_time():
                break
        self._http.hang_up()
        self._looking.release()
        self._misses = min(self._misses, MISSES - 1)

    def _answers_in_time(self) -> bool:
        start = time.monotonic()
        try:
            self._http.send("GET", "", expect="arms")
        except TailboundError:
            return False
        return time.monotonic() - start <= self._deadline
