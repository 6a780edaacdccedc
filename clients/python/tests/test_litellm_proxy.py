"""LiteLLM's real proxy as a process, with the manual's own files and some more groups on mock providers."""

import asyncio
import os
import re
import socket
import subprocess
import sys
import tempfile
import threading
import time
import unittest
import uuid
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import httpx
import yaml
from providers import Providers
from service import ADMIN, URL, admin

MANUAL = (Path(__file__).parents[3] / "docs/litellm.md").read_text()
RUN = uuid.uuid4().hex[:8]

# By group: the parameters of each deployment, and the fields for the callback.
GROUPS = {
    "stream": ({"a": {}}, {"loss": "first_token"}),
    "stop": ({"stalls": {}}, {"lossTimeout": "PT1H", "timeoutLoss": 1, "limits": {"stalls": {"maxInFlight": 3}}}),
    "refusal": ({"429": {}, "500": {}, "works": {}}, {}),
    "rpm": ({"small": {"rpm": 3}, "large": {"rpm": 1000}}, {}),
    "pin": ({"left": {}, "right": {}}, {}),
}

# The proxy imports this package for single sign-on, which the tests do not use. It is not on conda-forge.
STAND_INS = {
    "fastapi_sso/__init__.py": "",
    "fastapi_sso/sso/__init__.py": "",
    "fastapi_sso/sso/base.py": "import pydantic\nclass OpenID(pydantic.BaseModel): ...\nDiscoveryDocument = dict",
    "fastapi_sso/sso/microsoft.py": "class MicrosoftSSO: ...",
}


def sample(language):
    return re.search(f"```{language}\n(.*?)```", MANUAL, re.DOTALL)[1].replace("http://localhost:8080", URL)


async def answer(name):
    return int(name) if name.isdigit() else 200


def eventually(read):
    for _ in range(1200):
        if found := read():
            return found
        time.sleep(0.05)
    raise AssertionError("it did not happen within a minute")


class ProxyTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        loop = asyncio.new_event_loop()
        cls.providers = loop.run_until_complete(Providers(answer).__aenter__())
        threading.Thread(target=loop.run_forever, daemon=True).start()
        folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.write_files(folder)
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        cls.proxy = subprocess.Popen(
            [sys.executable, "-c", "import litellm; litellm.run_server()", "--config", "config.yaml"]
            + ["--host", "127.0.0.1", "--port", str(port), "--telemetry", "False"],
            cwd=folder,
            env=os.environ | {"TAILBOUND_API_KEY": ADMIN, "PYTHONPATH": f"{folder}:{os.environ['PYTHONPATH']}"},
        )
        cls.addClassCleanup(cls.proxy.wait)
        cls.addClassCleanup(cls.proxy.kill)
        cls.http = cls.enterClassContext(httpx.Client(base_url=f"http://127.0.0.1:{port}", timeout=60))
        eventually(cls.is_up)

    @classmethod
    def write_files(cls, folder):
        config = yaml.safe_load(sample("yaml"))
        config["litellm_settings"]["callbacks"].append("more.callback")
        config["router_settings"] = {"num_retries": 2, "disable_cooldowns": True}
        for group, (deployments, _) in GROUPS.items():
            config["model_list"] += [cls.providers.deployment(group, arm, **more) for arm, more in deployments.items()]
        fields = {group: {"key": f"{group}-{RUN}", "tau": 60_000, **more} for group, (_, more) in GROUPS.items()}
        more = f"""
from tailbound import Tailbound
from tailbound.litellm import TailboundCallback
callback = TailboundCallback(Tailbound({URL!r}, {ADMIN!r}, deadline=30), {fields!r})"""
        files = {"config.yaml": yaml.dump(config), "routing.py": sample("python"), "more.py": more, **STAND_INS}
        for name, text in files.items():
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_text(text)

    @classmethod
    def is_up(cls):
        assert cls.proxy.poll() is None, "the proxy has ended"
        try:
            return cls.http.get("/health/liveliness").is_success
        except httpx.TransportError:
            return False

    def ask(self, group, headers=None, **options):
        body = {"model": group, "messages": [{"role": "user", "content": "Hello"}], **options}
        return self.http.stream("POST", "/chat/completions", json=body, headers=headers)

    def deployment_of(self, group, headers=None, **options):
        with self.ask(group, headers, **options) as response:
            self.assertEqual(response.status_code, 200, response.read())
            return response.headers["x-litellm-model-id"]

    def log(self, group, decisions):
        """Once so many decisions have ended."""

        def settled():
            rows = admin(f"/{group}-{RUN}/decisions")["decisions"]
            return len(rows) >= decisions and all(row["settledAt"] for row in rows) and rows

        return eventually(settled)

    def test_the_manuals_config_creates_its_experiment_and_gets_decisions(self):
        def has_losses():
            self.assertIn(self.deployment_of("llm"), ("acme", "own-gpu"))
            exists = httpx.get(f"{URL}/v1/experiments/llm", headers={"X-API-Key": ADMIN}).is_success
            return exists and admin("/llm/status")["losses"]

        eventually(has_losses)
        self.assertEqual(admin("/llm")["arms"], ["acme", "own-gpu"])
        admin("/llm", method="DELETE")

    def test_a_stream_is_reported(self):
        self.deployment_of("stream", stream=True)

        [row] = self.log("stream", 1)
        self.assertEqual((row["failed"], row["cancelled"], row["abandoned"]), (False, False, False))
        self.assertGreater(row["loss"], 0)

    def test_a_stream_that_its_client_stops_frees_its_place(self):
        for stopped in range(1, 6):
            with self.ask("stop", stream=True) as response:
                self.assertIn("Hello", next(response.iter_lines()))
            log = self.log("stop", stopped)

        self.assertEqual([(row["abandoned"], row["safeguard"]) for row in log], [(True, None)] * 5)

    def test_a_429_rests_its_deployment_and_each_retry_gets_another(self):
        self.assertEqual(self.deployment_of("refusal"), "works")

        self.assertEqual(
            [(row["arm"], row["failed"], row["retryAfter"]) for row in self.log("refusal", 3)],
            [("429", True, 60), ("500", True, None), ("works", False, None)],
        )

    def test_deployments_with_an_rpm_are_routed_and_keep_to_it(self):
        with ThreadPoolExecutor(10) as pool:
            served = Counter(pool.map(self.deployment_of, ["rpm"] * 20))

        self.assertEqual(served, {"small": 3, "large": 17})
        self.assertEqual(Counter(row["arm"] for row in self.log("rpm", 20) if not row["cancelled"]), served)

    def test_a_pin_holds_for_every_call_of_a_session(self):
        session = {"x-litellm-session-id": "one"}
        self.deployment_of("pin", session)
        admin(f"/pin-{RUN}", {"pinnedArm": "right"}, "PATCH")

        self.assertEqual([self.deployment_of("pin", session) for _ in range(30)], ["right"] * 30)
        self.assertEqual([row["reason"] for row in self.log("pin", 31)[1:]], ["pinned"] * 30)


if __name__ == "__main__":
    unittest.main()
