import random
import threading
import time
from collections import deque
from collections.abc import Sequence
from typing import TypeVar

from ._values import NO_ARM, Decision, Request

LATEST = 100
MOST_KEPT = 10_000
FAILURES, AVOIDED_FOR = 3, 5.0

K = TypeVar("K")
V = TypeVar("V")


class LocalChoice:
    """Chooses as the service lately did, while it cannot be asked."""

    def __init__(self, fallback: Sequence[str]) -> None:
        self.choices = 0
        self._fallback = fallback
        self._lock = threading.Lock()
        self._latest: dict[str | None, deque[str]] = {}
        self._last_of_subject: dict[str, str] = {}
        self._failures: dict[str, int] = {}
        self._avoided_until: dict[str, float] = {}

    def note_decision(self, request: Request, arm: str) -> None:
        with self._lock:
            latest = self._latest.get(request.segment) or deque(maxlen=LATEST)
            latest.append(arm)
            _keep(self._latest, request.segment, latest)
            if request.subject:
                _keep(self._last_of_subject, request.subject, arm)

    def note_outcome(self, arm: str, failed: bool, retry_after: float | None) -> None:
        with self._lock:
            _keep(self._failures, arm, self._failures.get(arm, 0) + 1 if failed else 0)
            if retry_after is not None or self._failures[arm] >= FAILURES:
                _keep(
                    self._avoided_until, arm, time.monotonic() + (AVOIDED_FOR if retry_after is None else retry_after)
                )

    def choose(self, request: Request, offered: Sequence[str] | None = None) -> Decision:
        """`offered` has the fallbacks of the call's first decision, which knew the limits."""
        with self._lock:
            if offered is None:
                arm = self._like_the_service(request)
            else:
                arm = next((each for each in offered if each not in request.tried), None)
            self.choices += arm is not None
            return NO_ARM if arm is None else Decision(arm)

    def _like_the_service(self, request: Request) -> str | None:
        latest = self._latest.get(request.segment, ())
        known = request.eligible or (*self._fallback, *latest)
        allowed = [arm for arm in dict.fromkeys((*self._fallback, *known)) if arm in known and arm not in request.tried]
        now = time.monotonic()
        fit = [arm for arm in allowed if self._avoided_until.get(arm, 0) <= now] or allowed
        if not fit:
            return None
        arm = self._last_of_subject.get(request.subject or "")
        if arm not in fit:
            arm = random.choice([each for each in latest if each in fit] or fit[:1])
        if request.subject and not request.tried:
            _keep(self._last_of_subject, request.subject, arm)
        return arm


def _keep(latest: dict[K, V], key: K, value: V) -> None:
    latest.pop(key, None)
    latest[key] = value
    if len(latest) > MOST_KEPT:
        del latest[next(iter(latest))]
