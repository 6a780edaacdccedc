from collections.abc import Sequence

from ._values import NO_ARM, Decision, Report, Request, Stats


class OfflineLink:
    """Stands in for the service in users' tests. It gives the first of `arms` that the call may use."""

    def __init__(self, arms: Sequence[str], reports: list[Report]) -> None:
        self._arms = arms
        self._reports = reports

    def decide(self, request: Request, wait: float) -> Decision:
        eligible = request.eligible or self._arms
        usable = (arm for arm in (*self._arms, *eligible) if arm in eligible and arm not in request.tried)
        return next((Decision(arm, "offline") for arm in usable), NO_ARM)

    async def decide_async(self, request: Request, wait: float) -> Decision:
        return self.decide(request, wait)

    def send(self, report: Report, decision_id: str | None, key: str | None) -> None:
        self._reports.append(report)

    def check(self, fallback: Sequence[str]) -> None:
        """Without a service, nothing can be wrong."""

    def stats(self, local_choices: int) -> Stats:
        return Stats(reachable=True, local_choices=local_choices, waiting=0, dropped=0, refused=0)

    def flush(self, timeout: float) -> bool:
        return True

    def close(self) -> None:
        """It has no threads to stop."""
