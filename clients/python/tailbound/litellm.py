"""Routes LiteLLM's model groups. Each group is an experiment, and each deployment's id an arm."""

import asyncio
import time
import uuid
from collections import Counter
from collections.abc import AsyncGenerator, AsyncIterable, Collection, Mapping
from dataclasses import dataclass, field
from typing import Any
from weakref import WeakKeyDictionary

from litellm.integrations.custom_logger import CustomLogger

from ._call import Call
from ._client import Tailbound
from ._http import Json
from ._litellm.attempt import Attempt
from ._litellm.group import Group, Loss
from ._litellm.router import ON_TRIAL, RecentCalls, RouterChecks, first_in_order, id_of

# In the copy of `model_info` that each attempt gets. A request's `metadata` may be shared with others.
MARK = "tailbound_attempt"

# Why LiteLLM's own strategy chose, by the name under which that is counted.
REASONS = {
    "no-experiment": "the experiment has not been read, or has none of the deployments that can take the call",
    "no-deployment": "LiteLLM's own checks would reject every deployment",
    "not-asked": "LiteLLM does not ask callbacks for synchronous calls, or under usage-based-routing",
    "error": "the callback failed",
}


@dataclass
class _Request:
    """A request's attempts follow each other in one task. A trace id alone is not enough, since a session shares it."""

    trace_id: object
    arms_by_mark: dict[str, str] = field(default_factory=dict)


class TailboundCallback(CustomLogger):  # type: ignore[misc]
    """Add it to `litellm.callbacks`. It never raises: where it cannot choose, LiteLLM's own strategy does.

    `groups` names those to route. Given as a mapping, each may have its experiment's `key`, its own `loss`, and the
    fields for creating the experiment, such as `tau`. A call that has not ended after `patience` seconds is cancelled.
    """

    def __init__(
        self,
        client: Tailbound,
        groups: Collection[str] | Mapping[str, Json],
        *,
        loss: Loss = "time",
        patience: float = 600,
    ) -> None:
        super().__init__()
        # LiteLLM keeps only one of two callbacks whose public attributes are alike.
        self.model_groups = ", ".join(groups)
        self._client = client
        self._patience = patience
        self._groups = {
            name: Group(client, name, isinstance(groups, Mapping) and groups[name] or {}, loss) for name in groups
        }
        self._open: dict[str, Attempt] = {}
        self._requests: WeakKeyDictionary[asyncio.Task[Any], _Request] = WeakKeyDictionary()
        self._recent = RecentCalls()
        self._counts: Counter[str] = Counter(routed=0)

    def stats(self) -> dict[str, int]:
        """The attempts that were `routed`, and by reason those that were left to LiteLLM."""
        return dict(self._counts)

    async def async_filter_deployments(
        self,
        model: str,
        healthy_deployments: list[Json],
        messages: Any,
        request_kwargs: Json | None = None,
        parent_otel_span: Any = None,
    ) -> list[Json]:
        if (on_trial := ON_TRIAL.get()) is not None:
            return on_trial
        try:
            request = self._request_of(request_kwargs or {})
            if model not in self._groups or not healthy_deployments:
                return healthy_deployments
            return await self._route(model, healthy_deployments, messages, request_kwargs or {}, request)
        except Exception as error:  # noqa: BLE001 (it would fail the caller's call)
            return self._stand_aside(model, "error", healthy_deployments, f" with {error!r}")

    async def async_pre_call_deployment_hook(self, kwargs: Json, call_type: Any) -> None:
        if attempt := self._attempt_in(kwargs):
            attempt.has_started = True
        elif kwargs.get("fallback_depth") and _mark_in(kwargs) is None:
            # A fallback to a deployment's id passes no filter.
            self._request_of(kwargs)

    def log_pre_api_call(self, model: str, messages: Any, kwargs: Json) -> None:
        parameters = kwargs.get("litellm_params") or {}
        if _mark_in(parameters) is None:
            self._stand_aside(_metadata_of(parameters).get("model_group", ""), "not-asked", [])

    async def async_log_success_event(self, kwargs: Json, response_obj: Any, start_time: Any, end_time: Any) -> None:
        if attempt := self._attempt_in(kwargs.get("litellm_params")):
            attempt.succeed(kwargs, response_obj, end_time.timestamp())

    async def async_log_failure_event(self, kwargs: Json, response_obj: Any, start_time: Any, end_time: Any) -> None:
        if attempt := self._attempt_in(kwargs.get("litellm_params")):
            attempt.fail(kwargs.get("exception"))

    async def async_post_call_failure_hook(
        self, request_data: Json, original_exception: Exception, *others: Any, **named: Any
    ) -> None:
        """The proxy logs only a request's first failure."""
        if attempt := self._attempt_in(request_data):
            attempt.fail(original_exception)

    async def async_post_call_streaming_iterator_hook(
        self, user_api_key_dict: Any, response: AsyncIterable[Any], request_data: Json
    ) -> AsyncGenerator[Any, None]:
        """Only here does the proxy show that a client has stopped a stream."""
        try:
            async for chunk in response:
                if attempt := self._attempt_in(request_data):
                    attempt.note_token()
                yield chunk
        except (asyncio.CancelledError, GeneratorExit):
            if attempt := self._attempt_in(request_data):
                attempt.leave()
            raise
        if attempt := self._attempt_in(request_data):
            attempt.note_end_of_stream()

    async def _route(self, model: str, healthy: list[Json], messages: Any, data: Json, request: _Request) -> list[Json]:
        group, checks = self._groups[model], RouterChecks(model, messages, data)
        await group.catch_up([id_of(each) for each in healthy])
        usable = await checks.usable(healthy)
        if not usable:
            return self._stand_aside(model, "no-deployment", healthy)
        left = [each for each in usable if id_of(each) in group.arms]
        if not left:
            return self._stand_aside(model, "no-experiment", healthy)
        while left:
            call = await self._choose(group, self._recent.preferring_room(left), _metadata_of(data), request)
            picked = next(each for each in left if id_of(each) == call.arm)
            # Other requests may have taken the deployment's last place while this one waited for its decision.
            if await checks.has_room(picked) and picked in self._recent.preferring_room(left):
                return [self._start(call, group, picked, request)]
            call.cancel()
            left.remove(picked)
        return self._stand_aside(model, "no-deployment", healthy)

    async def _choose(self, group: Group, deployments: list[Json], metadata: Json, request: _Request) -> Call:
        """A retry goes to a deployment that has not been tried, if one has room."""
        untried = [each for each in deployments if id_of(each) not in request.arms_by_mark.values()]
        arms = [id_of(each) for each in first_in_order(untried or deployments)]
        experiment = self._client.experiment(group.key, fallback=arms)
        caller = (metadata.get("tailbound_segment"), metadata.get("tailbound_subject"))
        known = sorted(group.arms | set(arms))
        others = [arm for arm in known if arm not in arms]

        async def failover() -> Call | None:
            """Unlike a list of eligible arms, it may leave out a pinned arm."""
            return await experiment._attempts(*caller, known, attempts=2).after_async(*others) if others else None

        if request.arms_by_mark and (retry := await failover()):
            return retry
        start = time.monotonic()
        call = await experiment._attempts(*caller, arms).first_async()
        # The service refuses at once if the pinned arm is not among these.
        is_quick = time.monotonic() - start < self._client._deadline / 2
        was_refused = call.decision_id is None and is_quick and experiment.stats().reachable
        return (was_refused and await failover()) or call

    def _start(self, call: Call, group: Group, deployment: Json, request: _Request) -> Json:
        mark = str(uuid.uuid4())
        self._open[mark] = Attempt(call, group, self._patience, lambda: self._open.pop(mark, None))
        request.arms_by_mark[mark] = call.arm
        self._recent.add(deployment)
        self._counts["routed"] += 1
        return _marked(deployment, mark)

    def _stand_aside(self, model: str, reason: str, deployments: list[Json], detail: str = "") -> list[Json]:
        if model not in self._groups:
            return deployments
        self._counts[reason] += 1
        self._groups[model].warn(f"LiteLLM chooses, because {REASONS[reason]}{detail}")
        return [_marked(each, reason) for each in deployments]

    def _request_of(self, data: Json) -> _Request:
        """At a retry or a fallback, it also settles the earlier attempts whose failure was not logged."""
        task, metadata = asyncio.current_task(), _metadata_of(data)
        assert task is not None
        request = self._requests.get(task)
        is_further = metadata.get("attempted_retries") or data.get("fallback_depth")
        if request is None or request.trace_id != data.get("litellm_trace_id") or not is_further:
            request = self._requests[task] = _Request(data.get("litellm_trace_id"))
        # The router remembers only its last few failures, of any request.
        errors = {_mark_in(failure): failure.get("exception_type") for failure in metadata.get("previous_models") or ()}
        for mark in request.arms_by_mark:
            if attempt := self._open.get(mark):
                attempt.fail(errors.get(mark))
        return request

    def _attempt_in(self, parameters: Json | None) -> Attempt | None:
        return self._open.get(_mark_in(parameters or {}) or "")


def _metadata_of(parameters: Json) -> Json:
    return parameters.get("litellm_metadata") or parameters.get("metadata") or {}


def _marked(deployment: Json, mark: str) -> Json:
    return deployment | {"model_info": deployment["model_info"] | {MARK: mark}}


def _mark_in(parameters: Json) -> str | None:
    holders = (parameters, *(parameters.get(name) or {} for name in ("litellm_metadata", "metadata")))
    return next(filter(None, ((holder.get("model_info") or {}).get(MARK) for holder in holders)), None)
