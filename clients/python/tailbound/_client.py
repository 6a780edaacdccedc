import atexit
import os
import time
from collections.abc import Callable, Sequence
from urllib.parse import quote, urlsplit

from ._experiment import Experiment
from ._http import Http

_OPEN: set["Tailbound"] = set()


class Tailbound:
    """One for each process. `deadline` is the seconds that a call waits for its decision, and `capacity` the reports that may wait for each experiment."""

    def __init__(self, url: str, api_key: str | None = None, *, deadline: float = 0.1, capacity: int = 10_000) -> None:
        parts = urlsplit(url)
        if parts.scheme not in ("http", "https") or not parts.hostname or parts.port == 0 or parts.username is not None:
            raise ValueError("the URL must be http or https, with a host and no user")
        self._url = url.rstrip("/")
        self._api_key = api_key
        self._deadline = deadline
        self._capacity = capacity
        self._experiments: dict[str, Experiment] = {}
        _OPEN.add(self)

    def experiment(
        self,
        key: str,
        *,
        fallback: Sequence[str],
        is_arms_fault: Callable[[Exception], bool] = lambda error: True,
        retry_after: Callable[[Exception], float | None] = lambda error: None,
    ) -> Experiment:
        """`fallback` lists the arms to use, best first, when the service has never answered. A key keeps its first options.

        An error for which `is_arms_fault` is false is neither reported nor retried. `retry_after` gives a 429's seconds.
        """
        if isinstance(fallback, str) or not fallback:
            raise ValueError("fallback must list at least one arm")
        path = "/" + quote(key, safe="")
        made = Experiment(
            lambda: self._connect(path), tuple(fallback), self._deadline, self._capacity, is_arms_fault, retry_after
        )
        return self._experiments.setdefault(key, made)

    def flush(self, timeout: float = 2) -> bool:
        """Returns whether every report was acknowledged in time. Call it before a serverless function returns."""
        end = time.monotonic() + timeout
        started = [each._started for each in list(self._experiments.values()) if each._started]
        return all(decider.flush(end - time.monotonic()) for decider in started)

    def close(self, timeout: float = 2) -> bool:
        """Flushes, and stops the threads. It also happens at exit."""
        is_flushed = self.flush(timeout)
        for experiment in list(self._experiments.values()):
            if experiment._started:
                experiment._started.close()
        _OPEN.discard(self)
        return is_flushed

    def _connect(self, path: str) -> Http:
        return Http(f"{self._url}/v1/experiments{path}", self._api_key)

    def __enter__(self) -> "Tailbound":  # noqa: PYI034 (Self needs Python 3.11)
        return self

    def __exit__(self, *error: object) -> None:
        self.close()


@atexit.register
def _close_all() -> None:
    for client in list(_OPEN):
        client.close()


def _forget_the_parent() -> None:
    for client in _OPEN:
        for experiment in client._experiments.values():
            experiment._start_afresh()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_the_parent)
