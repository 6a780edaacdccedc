import threading
import time
import uuid
from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from ._http import Http, Json, TailboundError

BATCH = 1000
FIRST_PAUSE, LONGEST_PAUSE = 0.05, 2.0

# A request is given up after so many errors in a row, if other requests got through after each of them.
STRIKES = 3

# A 500 often passes, so its request is repeated with pauses, for about half a minute.
STRIKES_FOR_A_500 = 20


class Item(NamedTuple):
    """Neighbours with the same `send` go together. One with its own idempotency `key` goes alone."""

    send: Callable[[list[Json], str], None]
    body: Json
    key: str | None = None


class Queue:
    """Sends items in order from one thread, each until it is acknowledged or refused."""

    def __init__(self, http: Http, capacity: int) -> None:
        self.dropped = 0
        self.refused = 0
        self.is_stuck = False
        self._http = http
        self._items: deque[Item] = deque(maxlen=capacity)
        self._sending = 0
        self._changed = threading.Condition()
        self._is_closed = False
        threading.Thread(target=self._work, name="tailbound-reports", daemon=True).start()

    @property
    def waiting(self) -> int:
        with self._changed:
            return len(self._items) + self._sending

    def add(self, item: Item) -> None:
        with self._changed:
            is_dropping = len(self._items) == self._items.maxlen or self._is_closed
            self.dropped += is_dropping
            if not self._is_closed:
                self._items.append(item)
                self._changed.notify_all()
        if is_dropping:
            self._http.warn("reports are being dropped, because the queue is full or closed")

    def count_refused(self, items: int) -> None:
        with self._changed:
            self.refused += items

    def drain(self, timeout: float) -> bool:
        with self._changed:
            return self._changed.wait_for(lambda: not self.waiting, timeout)

    def close(self) -> None:
        with self._changed:
            self._is_closed = True
            self.dropped += self.waiting
            self._items.clear()
            self._sending = 0
            self._changed.notify_all()

    def _work(self) -> None:
        while items := self._take():
            self._deliver(items)
        self._http.hang_up()

    def _take(self) -> list[Item]:
        """Returns nothing once it is closed."""
        with self._changed:
            self._sending = 0
            self._changed.notify_all()
            self._changed.wait_for(lambda: self._items or self._is_closed)
            items: list[Item] = []
            while self._items and len(items) < BATCH and (not items or _go_together(items[0], self._items[0])):
                items.append(self._items.popleft())
            self._sending = len(items)
            return items

    def _deliver(self, items: list[Item]) -> None:
        key, pause, strikes = items[0].key or str(uuid.uuid4()), FIRST_PAUSE, 0
        while not self._is_closed:
            try:
                items[0].send([item.body for item in items], key)
                self.is_stuck = False
                return
            except TailboundError as error:
                self._http.warn(str(error))
                strikes = strikes + 1 if not error.is_refusal and self.is_singled_out(error) else 0
                is_hopeless = strikes >= (STRIKES_FOR_A_500 if error.is_servers_error else STRIKES)
                self.is_stuck = not (error.is_refusal or is_hopeless) and (not strikes or error.is_servers_error)
                if len(items) > 1 and (error.status in (400, 413) or is_hopeless):
                    # One bad item must not take the others with it.
                    self._deliver(items[: len(items) // 2])
                    return self._deliver(items[len(items) // 2 :])
                if error.is_refusal or is_hopeless:
                    return self.count_refused(len(items))
            if self.is_stuck:
                time.sleep(pause)
                pause = min(LONGEST_PAUSE, 2 * pause)

    def is_singled_out(self, error: TailboundError) -> bool:
        """Whether other requests get through. It tries two, since a balancer may alternate with a bad backend."""
        if not error.may_be_about_the_request:
            return False
        try:
            for _ in range(2):
                self._http.send("POST", "/losses/batch", {"losses": []}, expect="results")
        except TailboundError:
            return False
        return True


def _go_together(first: Item, other: Item) -> bool:
    return first.send == other.send and first.key is None and other.key is None
