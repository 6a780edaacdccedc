"""Routes LiteLLM's model groups. A group is the experiment of the same name, and a deployment's id an arm."""

import asyncio
import uuid
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timezone
from email.utils import parsedate_to_datetime
from typing import Any

import litellm
from litellm.integrations.custom_logger import CustomLogger

from ._call import Call
from ._client import Tailbound
from ._group import Group
from ._http import Json

# In the copy of `model_info` that each attempt gets. A request's `metadata` may be shared with others.
MARK = "tailbound_attempt"

CALLERS_STATUSES = (400, 413, 422)
CALLERS_ERRORS = (
    "BadRequestError",
    "ContextWindowExceededError",
    "ContentPolicyViolationError",
    "UnprocessableEntityError",
)

# Of a 429 that the proxy did not log, only the name is known.
SHORT_REST = 1.0
MOST_REQUESTS = 10_000


@dataclass
class _Attempt:
    call: Call
    group: Group
    task: asyncio.Task[Any] | None
    timer: asyncio.TimerHandle
    on_task_end: Any
    started: float = field(default_factory=lambda: datetime.now(timezone.utc).timestamp())


class TailboundCallback(CustomLogger):  # type: ignore[misc]
    """Add it to `litellm.callbacks`. It never raises: where it cannot choose, LiteLLM's own strategy does.

    `groups` names those to route. Given as a mapping, each has the fields for creating its experiment, such as `tau`.
    A call that has not ended after `patience` seconds is cancelled, with no blame.
    """

    def __init__(
        self, client: Tailbound, groups: Collection[str] | Mapping[str, Json], *, patience: float = 600
    ) -> None:
        super().__init__()
        self._client = client
        self._patience = patience
        self._groups = {
            name: Group(client, name, groups[name] if isinstance(groups, Mapping) else None) for name in groups
        }
        self._open: dict[str, _Attempt] = {}
        # By request: the arm of each of its attempts so far, by the attempt's mark.
        self._tried: dict[tuple[object, int], dict[str, str]] = {}

    async def async_filter_deployments(
        self,
        model: str,
        healthy_deployments: list[Json],
        messages: Any,
        request_kwargs: Json | None = None,
        parent_otel_span: Any = None,
    ) -> list[Json]:
        group = self._groups.get(model)
        if group is None:
            return healthy_deployments
        try:
            return (
                await self._route(model, group, healthy_deployments, messages, request_kwargs or {})
                or healthy_deployments
            )
        except Exception as error:  # noqa: BLE001 (it would fail the caller's call)
            group.warn(f"LiteLLM chooses, because of {error!r}")
            return healthy_deployments

    async def async_log_success_event(self, kwargs: Json, response_obj: Any, start_time: Any, end_time: Any) -> None:
        attempt = self._close(_mark_in(kwargs.get("litellm_params")))
        if attempt is None:
            return
        if kwargs.get("cache_hit"):
            return attempt.call.cancel()
        first_token = kwargs.get("completion_start_time") or end_time
        known = {"ttft": 1000 * (first_token.timestamp() - attempt.started), "cost": kwargs.get("response_cost")}
        attempt.call.metrics.update(
            {name: value for name, value in known.items() if name in attempt.group.metrics and value is not None}
        )
        attempt.call.report(1000 * (end_time.timestamp() - attempt.started))

    async def async_log_failure_event(self, kwargs: Json, response_obj: Any, start_time: Any, end_time: Any) -> None:
        self._fail(_mark_in(kwargs.get("litellm_params")), kwargs.get("exception"))

    async def async_post_call_failure_hook(
        self, request_data: Json, original_exception: Exception, *others: Any, **named: Any
    ) -> None:
        """The proxy logs only a request's first failure."""
        self._fail(_mark_in(request_data), original_exception)

    async def _route(
        self, model: str, group: Group, deployments: list[Json], messages: Any, request: Json
    ) -> list[Json]:
        metadata = request.get("litellm_metadata") or request.get("metadata") or {}
        task = asyncio.current_task()
        tried = self._earlier_attempts((request.get("litellm_trace_id"), id(task)), metadata)
        is_first = not group.has_looked
        look = group.catch_up([each["model_info"]["id"] for each in deployments])
        if look and is_first:
            await asyncio.wait([asyncio.wrap_future(look)], timeout=self._client._deadline)
        offered = {each["model_info"]["id"]: each for each in _sure_to_pass(deployments, messages, request)}
        known = [arm for arm in offered if arm in group.arms]
        if not known:
            return []
        call = await self._client.experiment(model, fallback=known).choose_async(
            segment=metadata.get("tailbound_segment"),
            subject=metadata.get("tailbound_subject"),
            eligible_arms=[arm for arm in known if arm not in tried.values()] or known,
        )
        mark = str(uuid.uuid4())
        tried[mark] = call.arm
        self._watch(mark, call, group, task)
        return [offered[call.arm] | {"model_info": offered[call.arm]["model_info"] | {MARK: mark}}]

    def _earlier_attempts(self, request: tuple[object, int], metadata: Json) -> dict[str, str]:
        """Also settles those whose failure was not logged."""
        tried = self._tried.setdefault(request, {})
        if len(self._tried) > MOST_REQUESTS:
            del self._tried[next(iter(self._tried))]
        # The router remembers only its last few failures, of any request.
        errors = {_mark_in(failure): failure.get("exception_type") for failure in metadata.get("previous_models") or ()}
        for mark in tried:
            if mark in errors or metadata.get("attempted_retries"):
                self._fail(mark, errors.get(mark))
        return tried

    def _watch(self, mark: str, call: Call, group: Group, task: asyncio.Task[Any] | None) -> None:
        """LiteLLM tells nothing of a call that was cancelled, or of a stream that was left."""

        def give_up() -> None:
            if self._close(mark):
                call.cancel()

        def on_task_end(ended: asyncio.Task[Any]) -> None:
            if ended.cancelled():
                give_up()

        self._open[mark] = _Attempt(
            call, group, task, asyncio.get_running_loop().call_later(self._patience, give_up), on_task_end
        )
        if task:
            task.add_done_callback(on_task_end)

    def _close(self, mark: str | None) -> _Attempt | None:
        attempt = self._open.pop(mark or "", None)
        if attempt:
            attempt.timer.cancel()
            if attempt.task:
                attempt.task.remove_done_callback(attempt.on_task_end)
        return attempt

    def _fail(self, mark: str | None, error: object) -> None:
        """The error is an exception, or the name of its class."""
        attempt = self._close(mark)
        if attempt is None:
            return
        status = getattr(error, "status_code", None)
        if status in CALLERS_STATUSES or error in CALLERS_ERRORS:
            return attempt.call.cancel()
        attempt.call.loss = attempt.call.elapsed_ms
        attempt.call.fail(_retry_after(error) if status == 429 else SHORT_REST if error == "RateLimitError" else None)


def _mark_in(parameters: Json | None) -> str | None:
    holders = (parameters or {}, *((parameters or {}).get(name) or {} for name in ("litellm_metadata", "metadata")))
    return next(filter(None, ((holder.get("model_info") or {}).get(MARK) for holder in holders)), None)


def _sure_to_pass(deployments: list[Json], messages: Any, request: Json) -> list[Json]:
    """LiteLLM's filters for tags, regions, rates, formats, context and order run later, and fail a call whose pick they reject."""
    parameters = [each["litellm_params"] for each in deployments]
    if (
        request.get("allowed_model_region")
        or len({repr((each.get("tags"), each.get("tag_regex"))) for each in parameters}) > 1
    ):
        return []
    if any(each.get("rpm") for each in parameters):
        return []
    if request.get("response_format") and len({each["model"] for each in parameters}) > 1:
        return []
    # No tokenizer makes more tokens than there are bytes.
    most_tokens = len(str(messages).encode())
    windows = {_context_window(each) for each in deployments}
    if len(windows) > 1 and most_tokens > min(windows):
        return []
    first = min((each["order"] for each in parameters if each.get("order") is not None), default=None)
    return [each for each in deployments if each["litellm_params"].get("order") == first]


def _context_window(deployment: Json) -> float:
    model = deployment["model_info"].get("base_model") or deployment["litellm_params"]["model"]
    sources = (
        deployment["model_info"],
        litellm.model_cost.get(model, {}),
        litellm.model_cost.get(model.partition("/")[2], {}),
    )
    return float(next(filter(None, (source.get("max_input_tokens") for source in sources)), "inf"))


def _retry_after(error: object) -> float | None:
    headers = getattr(error, "litellm_response_headers", None) or {}
    text = next((value for name, value in headers.items() if name.lower() == "retry-after"), "")
    try:
        if text.replace(".", "", 1).isdigit():
            return float(text)
        return max(0, (parsedate_to_datetime(text) - datetime.now(timezone.utc)).total_seconds())
    except (TypeError, ValueError):
        return None
