import asyncio
import re
import threading
import time
from collections.abc import Sequence
from concurrent.futures import Future, InvalidStateError
from contextlib import suppress
from typing import Literal, get_args

from .._client import OfflineTailbound, Tailbound
from .._http import Http, Json, TailboundError
from .._outbox import metrics_of
from .._warnings import Warnings

# In seconds. The first applies while the experiment lacks a deployment.
LOOK_SOON, LOOK_LATER = 5.0, 60.0

Loss = Literal["time", "first_token", "time_per_token"]


class Group:
    """What a model group's experiment has, read in the background. With an admin key it is created, and gains new arms."""

    def __init__(self, client: Tailbound, name: str, fields: Json, loss: Loss) -> None:
        self.key: str = fields.get("key") or re.sub(r"[^A-Za-z0-9._-]+", "-", name).lstrip("._-")[:64]
        self.loss: Loss = fields.get("loss", loss)
        if self.loss not in get_args(Loss):
            raise ValueError(f"the loss must be one of {get_args(Loss)}, not {self.loss!r}")
        self.arms: frozenset[str] = frozenset()
        self.metrics: frozenset[str] = frozenset()
        self.warn = Warnings(self.key).warn
        if "*" in name:
            self.warn(f"the group {name!r} is not routed, because it has a wildcard. Name each of its models")
        self._client = client
        self._definition = {field: value for field, value in fields.items() if field not in ("key", "loss")}
        self._catalogue = Http(client._server, None, self.warn)
        self._http = Http(client._server, self.key, self.warn)
        self._looked_at = float("-inf")
        self._first_look: Future[None] = Future()
        self._first_look_due = float("inf")

    async def catch_up(self, deployments: Sequence[str]) -> None:
        """Calls wait only for the very first look, and for no longer than the client's deadline."""
        if isinstance(self._client, OfflineTailbound):
            self.arms = frozenset(deployments)
            return
        now = time.monotonic()
        if now - self._looked_at >= (LOOK_LATER if self.arms.issuperset(deployments) else LOOK_SOON):
            self._looked_at = now
            self._first_look_due = min(self._first_look_due, now + self._client._deadline)
            threading.Thread(target=self._look, args=(deployments,), name="tailbound-group", daemon=True).start()
        if not self._first_look.done() and now < self._first_look_due:
            await asyncio.wait([asyncio.wrap_future(self._first_look)], timeout=self._first_look_due - now)

    def _look(self, deployments: Sequence[str]) -> None:
        try:
            experiment = self._read(deployments)
            arms = experiment["arms"]
            self.metrics, self.arms = metrics_of(experiment), frozenset(arms)
            # Someone has retired those on purpose.
            if new := [arm for arm in deployments if arm not in arms and arm not in experiment["retiredArms"]]:
                self._add(arms, new)
        except (TailboundError, TypeError, KeyError) as error:
            self.warn(f"the experiment cannot be read: {error}")
        finally:
            self._http.hang_up()
            self._catalogue.hang_up()
            with suppress(InvalidStateError):
                self._first_look.set_result(None)

    def _read(self, deployments: Sequence[str]) -> Json:
        try:
            return self._http.send("GET", "", expect="arms")
        except TailboundError as error:
            if error.status != 404 or not self._definition:
                raise
        definition = {"unit": "ms", **self._definition, "key": self.key, "arms": deployments}
        return self._catalogue.send("POST", "", definition, expect="arms")

    def _add(self, arms: list[str], new: list[str]) -> None:
        try:
            self.arms = frozenset(self._http.send("PATCH", "", {"arms": arms + new}, expect="arms")["arms"])
        except TailboundError as error:
            self.warn(f"the deployments {new} get no calls, because the experiment lacks them: {error}")
