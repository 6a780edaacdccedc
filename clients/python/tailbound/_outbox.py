import time
from urllib.parse import quote

from ._http import Http, Json, TailboundError
from ._queue import Item, Queue
from ._values import Decision, Report

# An experiment's metrics never change, but it may be deleted and created again. In seconds.
METRICS_KEPT_FOR = 60.0


class Outbox:
    """Turns the ends of calls into requests. Cancellations have their own queue, so that they never hold up a report."""

    def __init__(self, http: Http, capacity: int) -> None:
        self.reports = Queue(http, capacity)
        self.cancellations = Queue(http, capacity)
        self._http = http
        self._metrics: frozenset[str] | None = None
        self._metrics_read_at = float("-inf")

    def add(self, report: Report, decision_id: str | None, key: str | None) -> None:
        """A call without a decision counts only once under its `key`, if it has one."""
        if report.outcome == "cancelled":
            if decision_id:
                self.cancel(decision_id)
            return
        ending = {"abandoned": True} if report.outcome == "abandoned" else {"failed": report.outcome == "failed"}
        body = {"loss": report.loss, "metrics": report.metrics, "retryAfter": report.retry_after, **ending}
        if decision_id:
            self.reports.add(Item(self._send_losses, {"decisionId": decision_id, **body}))
        else:
            self.reports.add(Item(self._send_observations, {"arm": report.arm, "segment": report.segment, **body}, key))

    def cancel(self, decision_id: str) -> None:
        self.cancellations.add(Item(self._send_cancellation, {"id": decision_id}, decision_id))

    def cancel_unanswered(self, request: Json, key: str) -> None:
        """For a request whose reply never came. Sending it again under its key shows which decisions it made."""
        self.cancellations.add(Item(self._send_unanswered, request, key))

    def _send_losses(self, losses: list[Json], key: str) -> None:
        body = {"losses": self._with_known_metrics(losses)}
        results = self._http.send("POST", "/losses/batch", body, expect="results")["results"]
        if not isinstance(results, list) or not all(isinstance(result, dict) for result in results):
            raise TailboundError("no usable answer")
        for loss, result in zip(losses, results, strict=False):
            if result.get("status") not in ("recorded", "duplicate"):
                self._http.warn(f"a report was not taken: {result.get('detail')}")
                self.reports.count_refused(1)
            if result.get("status") == "invalid":
                self.cancel(loss["decisionId"])

    def _send_observations(self, observations: list[Json], key: str) -> None:
        body = {"observations": self._with_known_metrics(observations)}
        try:
            self._http.send("POST", "/observations", body, key=key, expect="imported")
        except TailboundError as error:
            # A 422 says that the service has already counted a report under this key.
            if error.status != 422:
                raise

    def _send_cancellation(self, decisions: list[Json], key: str) -> None:
        self._http.send("DELETE", "/decisions/" + quote(decisions[0]["id"], safe=""))

    def _send_unanswered(self, requests: list[Json], key: str) -> None:
        for decision in fetch_decisions(self._http, requests[0], key):
            self.cancel(str(decision.id))

    def _with_known_metrics(self, reports: list[Json]) -> list[Json]:
        """The service refuses a whole report that names a metric which the experiment lacks."""
        named = {name for report in reports for name in report["metrics"]}
        known = self._known_metrics() if named else None
        if known is None:
            return reports
        for name in named - known:
            self._http.warn(f"the metric {name!r} is left out of reports, because the experiment lacks it")
        return [
            report | {"metrics": {name: value for name, value in report["metrics"].items() if name in known}}
            for report in reports
        ]

    def _known_metrics(self) -> frozenset[str] | None:
        """None if a gateway has never let the experiment be read."""
        if time.monotonic() - self._metrics_read_at > METRICS_KEPT_FOR:
            try:
                self._metrics = metrics_of(self._http.send("GET", "", expect="budgets"))
            except TailboundError as error:
                if not self.reports.is_singled_out(error):
                    raise
            self._metrics_read_at = time.monotonic()
        return self._metrics


def metrics_of(experiment: Json) -> frozenset[str]:
    try:
        return frozenset([experiment["minimize"], *(budget["metric"] for budget in experiment["budgets"])]) - {"loss"}
    except (KeyError, TypeError) as error:
        raise TailboundError("no usable answer") from error


def fetch_decisions(http: Http, request: Json, key: str) -> list[Decision]:
    """Failovers may get fewer than they asked for."""
    made = http.send("POST", "/decisions/batch", request, key=key, expect="decisions")["decisions"]
    fewest = 0 if "triedArms" in request else request["count"]
    if not (isinstance(made, list) and fewest <= len(made) <= request["count"] and all(map(_is_decision, made))):
        raise TailboundError("no usable answer")
    return [Decision(each["arm"], each["id"], each.get("safeguard"), each.get("fallbacks")) for each in made]


def _is_decision(made: object) -> bool:
    return isinstance(made, dict) and isinstance(made.get("id"), str) and isinstance(made.get("arm"), str)
