from collections.abc import Callable
from typing import Any

from ._call import Call
from ._values import Outcome, Report

# The service takes no greater number.
GREATEST = 1e100


class Reporter:
    """Works out what the end of a call means."""

    def __init__(
        self,
        is_arms_fault: Callable[[Exception], bool],
        retry_after: Callable[[Exception], float | None],
        warn: Callable[[str], None],
    ) -> None:
        self._is_arms_fault = is_arms_fault
        self._retry_after = retry_after
        self._warn = warn
        self._loss_is_time = False

    def end(self, call: Call, error: BaseException | None) -> bool:
        """Ends the call as its error says, and returns whether the arm failed."""
        if error is None:
            call.report()
            return False
        if not isinstance(error, Exception):
            call.abandon()
            return False
        try:
            if not self._is_arms_fault(error):
                call.cancel()
                return False
            seconds = self._retry_after(error)
            call.fail(None if seconds is None else float(seconds))
        except Exception as own:  # noqa: BLE001 (it would hide the call's own error)
            self._warn(f"is_arms_fault or retry_after raised {type(own).__name__}, so the arm is taken to have failed")
            call.fail()
        return True

    def report_of(self, call: Call, outcome: Outcome, retry_after: float | None) -> Report:
        if outcome == "succeeded":
            self._loss_is_time = call.loss is None
        if call.loss is not None:
            loss = self._number(call.loss, "a loss")
        else:
            # The time of a call that broke off counts only once a success has shown that losses are times.
            loss = call.elapsed_ms if self._loss_is_time or outcome == "succeeded" else None
        if outcome == "cancelled" or (loss is None and outcome != "failed"):
            return Report(call.arm, "cancelled", call.segment)
        given = {str(name): self._number(value, f"the metric {name!r}") for name, value in call.metrics.items()}
        metrics = {name: value for name, value in given.items() if value is not None}
        return Report(call.arm, outcome, call.segment, loss, metrics, retry_after)

    def _number(self, value: Any, what: str) -> float | None:
        try:
            if abs(value) <= GREATEST:
                return float(value)
        except (TypeError, ValueError, ArithmeticError):
            pass
        self._warn(f"{what} was left out, because it is no finite number")
        return None
