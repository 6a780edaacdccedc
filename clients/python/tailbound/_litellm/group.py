import threading
import time
from collections.abc import Sequence
from concurrent.futures import Future
from urllib.parse import quote

from ._client import Tailbound
from ._http import Json, TailboundError

LOOK_EVERY = 5.0


class Group:
    """What a model group's experiment has, read in the background. With an admin key it is created, and gains new arms."""

    def __init__(self, client: Tailbound, key: str, definition: Json | None) -> None:
        self.arms: frozenset[str] = frozenset()
        self.metrics: frozenset[str] = frozenset()
        self._key = key
        self._definition = definition
        self._catalogue = client._connect("")
        self._http = client._connect("/" + quote(key, safe=""))
        self._looked_at = float("-inf")

    @property
    def has_looked(self) -> bool:
        return self._looked_at > float("-inf")

    def catch_up(self, deployments: Sequence[str]) -> Future[None] | None:
        """Returns the look that it has started, if one is due."""
        if time.monotonic() - self._looked_at < (12 if self.arms.issuperset(deployments) else 1) * LOOK_EVERY:
            return None
        self._looked_at = time.monotonic()
        done: Future[None] = Future()
        threading.Thread(target=self._look, args=(deployments, done), name="tailbound-group", daemon=True).start()
        return done

    def warn(self, message: str) -> None:
        self._http.warn(message)

    def _look(self, deployments: Sequence[str], done: Future[None]) -> None:
        try:
            arms = self._read(deployments)
            # Someone has retired those on purpose.
            retired = self._http.send("GET", "", expect="retiredArms")
            if new := [arm for arm in deployments if arm not in arms and arm not in retired]:
                self._add(arms, new)
        except (TailboundError, TypeError, KeyError) as error:
            self.warn(f"the experiment cannot be read: {error}")
        finally:
            self._http.hang_up()
            self._catalogue.hang_up()
            done.set_result(None)

    def _read(self, deployments: Sequence[str]) -> list[str]:
        try:
            arms = self._http.send("GET", "", expect="arms")
        except TailboundError as error:
            if error.status != 404 or self._definition is None:
                raise
            definition = {"unit": "ms", **self._definition, "key": self._key, "arms": deployments}
            arms = self._catalogue.send("POST", "", definition, expect="arms")
        budgeted = [budget["metric"] for budget in self._http.send("GET", "", expect="budgets")]
        self.metrics = frozenset([self._http.send("GET", "", expect="minimize"), *budgeted])
        self.arms = frozenset(arms)
        return list(arms)

    def _add(self, arms: list[str], new: list[str]) -> None:
        try:
            self.arms = frozenset(self._http.send("PATCH", "", {"arms": arms + new}, expect="arms"))
        except TailboundError as error:
            self.warn(f"the deployments {new} get no calls, because the experiment lacks them: {error}")
