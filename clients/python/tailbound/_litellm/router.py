"""LiteLLM filters deployments after the callback has picked one, and fails the call if it rejects that pick.

So the callback first asks the router what it would accept, and chooses only among those deployments.
"""

import inspect
import time
from collections import defaultdict, deque
from contextvars import ContextVar
from typing import Any

from .._http import Json

# While it is set, the router is only being asked, and the callback gives it these deployments.
ON_TRIAL: ContextVar[list[Json] | None] = ContextVar("tailbound_on_trial", default=None)

STRATEGIES_WITHOUT_LIMITS = ("simple-shuffle", "least-busy")


def id_of(deployment: Json) -> str:
    return str(deployment["model_info"]["id"])


def _setting(deployment: Json, name: str) -> Any:
    places = (deployment, deployment["litellm_params"], deployment["model_info"])
    return next((place[name] for place in places if place.get(name) is not None), None)


def _is_limited(deployment: Json) -> bool:
    return _setting(deployment, "rpm") is not None or _setting(deployment, "tpm") is not None


def first_in_order(deployments: list[Json]) -> list[Json]:
    first = min((order for each in deployments if (order := _setting(each, "order")) is not None), default=None)
    return [each for each in deployments if _setting(each, "order") == first]


class RouterChecks:
    """The checks of one request, by the router that is calling the callback."""

    def __init__(self, model: str, messages: Any, request: Json) -> None:
        # LiteLLM does not pass its router to a callback, and a process may have several.
        frame = inspect.currentframe()
        while frame and frame.f_code.co_name != "async_get_healthy_deployments":
            frame = frame.f_back
        if frame is None:
            raise LookupError("the call does not come from a router")
        self._router = frame.f_locals["self"]
        self._arguments = {"model": model, "messages": messages, "input": frame.f_locals.get("input")}
        self._request = request

    async def usable(self, deployments: list[Json]) -> list[Json]:
        """Those that pass the checks of tags, regions, context windows, formats, weights and rates."""
        passed: list[Json] = await self._try(self._router.async_get_healthy_deployments, deployments) or []
        if self._router.routing_strategy == "simple-shuffle":
            passed = [each for each in passed if 0 not in map(each["litellm_params"].get, ("weight", "rpm", "tpm"))]
        if self._router.routing_strategy not in STRATEGIES_WITHOUT_LIMITS:
            passed = [each for each in passed if await self.has_room(each)]
        return passed

    async def has_room(self, deployment: Json) -> bool:
        return not _is_limited(deployment) or bool(
            await self._try(self._router.async_get_available_deployment, [deployment])
        )

    async def _try(self, check: Any, deployments: list[Json]) -> Any:
        """The router gets a copy of the request, so that it logs no failure and changes no metadata."""
        request = {name: value for name, value in self._request.items() if name != "litellm_logging_obj"}
        request |= {name: dict(request[name]) for name in ("metadata", "litellm_metadata") if request.get(name)}
        before = ON_TRIAL.set(deployments)
        try:
            return await check(request_kwargs=request, **self._arguments)
        except Exception:  # noqa: BLE001 (each check has its own kind of refusal)
            return None
        finally:
            ON_TRIAL.reset(before)


class RecentCalls:
    """Counts this process's calls against each `rpm`. By default LiteLLM takes that only for a weight."""

    def __init__(self) -> None:
        self._times: dict[str, deque[float]] = defaultdict(deque)

    def add(self, deployment: Json) -> None:
        if _setting(deployment, "rpm") is not None:
            self._times[id_of(deployment)].append(time.monotonic())

    def preferring_room(self, deployments: list[Json]) -> list[Json]:
        """Those that are below their `rpm`, or all of them if none is."""
        return [each for each in deployments if self._has_room(each)] or deployments

    def _has_room(self, deployment: Json) -> bool:
        rpm, times = _setting(deployment, "rpm"), self._times[id_of(deployment)]
        while times and times[0] < time.monotonic() - 60:
            times.popleft()
        return rpm is None or len(times) < rpm
