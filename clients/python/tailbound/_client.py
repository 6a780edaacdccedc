import atexit
import os
import time
from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

from ._experiment import Experiment
from ._http import ApiKey, Http, Server
from ._link import Link, ServiceLink
from ._offline import OfflineLink
from ._reporter import Reporter
from ._values import Report, Stats
from ._warnings import Warnings

Client = TypeVar("Client", bound="Tailbound")

_OPEN: set["Tailbound"] = set()


class Tailbound:
    """One for each process.

    `api_key` may be a function, which is called in the background for each request. `deadline` is the seconds that a
    call waits for its decision, and `capacity` the reports that may wait for each experiment.
    """

    def __init__(self, url: str, api_key: ApiKey = None, *, deadline: float = 0.1, capacity: int = 10_000) -> None:
        self._server = Server(url, api_key)
        self._deadline = deadline
        self._capacity = capacity
        self._experiments: dict[str, Experiment] = {}
        _OPEN.add(self)

    @staticmethod
    def offline(choices: Mapping[str, str] | None = None) -> "OfflineTailbound":
        """For your own tests. `choices` gives an experiment's arm by its key; any other gets its first fallback."""
        return OfflineTailbound(choices or {})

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
        if key in self._experiments:
            return self._experiments[key]
        arms, warn = tuple(fallback), Warnings(key).warn
        reporter = Reporter(is_arms_fault, retry_after, warn)
        made = Experiment(lambda: self._link(key, arms, warn), arms, self._deadline, reporter, warn)
        return self._experiments.setdefault(key, made)

    def stats(self) -> Stats:
        """Over all the experiments."""
        each = [experiment.stats() for experiment in list(self._experiments.values())]
        return Stats(
            reachable=bool(each) and all(stats.reachable for stats in each),
            local_choices=sum(stats.local_choices for stats in each),
            waiting=sum(stats.waiting for stats in each),
            dropped=sum(stats.dropped for stats in each),
            refused=sum(stats.refused for stats in each),
        )

    def flush(self, timeout: float = 2) -> bool:
        """Returns whether every report since the last flush was acknowledged. Call it before a serverless function returns."""
        end = time.monotonic() + timeout
        flushed = [link.flush(end - time.monotonic()) for link in self._links()]
        return all(flushed)

    def close(self, timeout: float = 2) -> bool:
        """Flushes, and stops the threads. It also happens at exit."""
        is_flushed = self.flush(timeout)
        for link in self._links():
            link.close()
        _OPEN.discard(self)
        return is_flushed

    def _links(self) -> list[Link]:
        return [each._started for each in list(self._experiments.values()) if each._started]

    def _link(self, key: str, fallback: Sequence[str], warn: Callable[[str], None]) -> Link:
        return ServiceLink(Http(self._server, key, warn), self._deadline, self._capacity)

    def __enter__(self: Client) -> Client:  # noqa: PYI019 (Self needs Python 3.11)
        return self

    def __exit__(self, *error: object) -> None:
        self.close()


class OfflineTailbound(Tailbound):
    """It uses no network and no threads. `Tailbound.offline` makes one."""

    def __init__(self, choices: Mapping[str, str]) -> None:
        super().__init__("http://offline.invalid")
        self._choices = choices
        self._reports: dict[str, list[Report]] = {}

    def reports(self, key: str) -> list[Report]:
        """How this experiment's calls have ended, in order."""
        return list(self._reports.get(key, ()))

    def _link(self, key: str, fallback: Sequence[str], warn: Callable[[str], None]) -> Link:
        arms = [self._choices[key], *fallback] if key in self._choices else fallback
        return OfflineLink(arms, self._reports.setdefault(key, []))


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
