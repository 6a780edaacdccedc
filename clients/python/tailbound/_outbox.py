import threading
import time
import uuid
from collections import deque
from typing import Literal

from ._http import Http, Json, TailboundError

BATCH = 1000
FIRST_PAUSE, LONGEST_PAUSE = 0.05, 2.0

# A `late` item is a request for decisions whose reply never came.
Kind = Literal["losses", "observations", "cancel", "late"]


class Outbox:
    """Sends reports in order from one thread, each until it is acknowledged."""

    def __init__(self, http: Http, capacity: int) -> None:
        self.dropped = 0
        self._http = http
        self.is_stuck = False
        self._queue: deque[tuple[Kind, Json]] = deque(maxlen=capacity)
        self._changed = threading.Condition()
        self._is_sending = False
        self._closed = threading.Event()
        threading.Thread(target=self._work, name="tailbound-reports", daemon=True).start()

    def add(self, kind: Kind, item: Json) -> None:
        with self._changed:
            is_dropping = len(self._queue) == self._queue.maxlen or self._closed.is_set()
            self.dropped += is_dropping
            self._queue.append((kind, item))
            self._changed.notify_all()
        if is_dropping:
            self._http.warn("reports are being dropped, because the queue is full or closed")

    def flush(self, timeout: float) -> bool:
        with self._changed:
            return self._changed.wait_for(lambda: not self._queue and not self._is_sending, timeout)

    def close(self) -> None:
        self._closed.set()
        with self._changed:
            self._changed.notify_all()

    def _work(self) -> None:
        while not self._closed.is_set():
            kind, items = self._take()
            if items:
                self._deliver(kind, items)
        self._http.hang_up()

    def _take(self) -> tuple[Kind, list[Json]]:
        with self._changed:
            self._is_sending = False
            self._changed.notify_all()
            self._changed.wait_for(lambda: self._queue or self._closed.is_set())
            kind: Kind = self._queue[0][0] if self._queue else "losses"
            items: list[Json] = []
            while self._queue and self._queue[0][0] == kind and len(items) < BATCH:
                items.append(self._queue.popleft()[1])
            self._is_sending = bool(items)
            return kind, items

    def _deliver(self, kind: Kind, items: list[Json]) -> None:
        if kind in ("cancel", "late") and len(items) > 1:
            for item in items:
                self._deliver(kind, [item])
            return
        key, pause = str(uuid.uuid4()), FIRST_PAUSE
        while not self._closed.is_set():
            try:
                self._send(kind, items, key)
                self.is_stuck = False
                return
            except TailboundError as error:
                self._http.warn(str(error))
                self.is_stuck = not error.is_refusal
                if error.status in (400, 413) and len(items) > 1:
                    # One bad item must not take the others with it.
                    self._deliver(kind, items[: len(items) // 2])
                    return self._deliver(kind, items[len(items) // 2 :])
                if error.is_refusal:
                    break
            time.sleep(pause)
            pause = min(LONGEST_PAUSE, 2 * pause)
        with self._changed:
            self.dropped += len(items)

    def _send(self, kind: Kind, items: list[Json], key: str) -> None:
        if kind == "observations":
            self._http.send("POST", "/observations", {kind: items}, key=key, expect="imported")
        elif kind == "cancel":
            self._http.send("DELETE", f"/decisions/{items[0]['id']}")
        elif kind == "late":
            self._deliver("cancel", decisions_for(self._http, items[0]["request"], items[0]["key"]))
        else:
            results = self._http.send("POST", "/losses/batch", {kind: items}, expect="results")
            if not isinstance(results, list) or not all(isinstance(result, dict) for result in results):
                raise TailboundError("no usable answer")
            for item, result in zip(items, results, strict=False):
                if result.get("status") not in ("recorded", "duplicate"):
                    self._http.warn(f"a report was not taken: {result.get('detail')}")
                    with self._changed:
                        self.dropped += 1
                if result.get("status") == "invalid":
                    self._deliver("cancel", [{"id": item["decisionId"]}])


def decisions_for(http: Http, request: Json, key: str) -> list[Json]:
    made = http.send("POST", "/decisions/batch", request, key=key, expect="decisions")
    if not (isinstance(made, list) and len(made) == request["count"] and all(map(_is_decision, made))):
        raise TailboundError("no usable answer")
    return made


def _is_decision(made: object) -> bool:
    return isinstance(made, dict) and isinstance(made.get("id"), str) and isinstance(made.get("arm"), str)
