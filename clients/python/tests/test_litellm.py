"""The real LiteLLM router against the service at TAILBOUND_URL, which has the keys that the environment names."""

import asyncio
import contextlib
import json
import os
import unittest
import urllib.request
import uuid
from datetime import datetime

from providers import Providers, litellm

from tailbound import Tailbound
from tailbound.litellm import TailboundCallback

URL, ADMIN, CLIENT = (os.environ[name] for name in ("TAILBOUND_URL", "TAILBOUND_ADMIN_KEY", "TAILBOUND_API_KEY"))
HELLO = [{"role": "user", "content": "Hello"}]
DEFINITION = {"tau": 5000, "seed": 1, "minimize": "cost", "budgets": [{"metric": "ttft", "tau": 5000}]}


def admin(path, body=None):
    request = urllib.request.Request(
        f"{URL}/v1/experiments{path}",
        body and json.dumps(body).encode(),
        {"Authorization": f"Bearer {ADMIN}", "Content-Type": "application/json"},
    )
    with urllib.request.urlopen(request) as response:
        return json.load(response)


async def answer(name):
    """A provider is named for its status, or hangs."""
    await asyncio.sleep(60 if name == "hangs" else 0.01)
    return int(name) if name.isdigit() else 200


class CallbackTest(unittest.IsolatedAsyncioTestCase):
    async def asyncSetUp(self):
        asyncio.get_running_loop().set_debug(False)
        self.group = f"llm-{uuid.uuid4()}"
        self.providers = await self.enterAsyncContext(Providers(answer))

    def route(self, deployments, key=ADMIN, patience=600, **options):
        self.client = self.enterContext(Tailbound(URL, key, deadline=10))
        litellm.logging_callback_manager._reset_all_callbacks()
        self.callback = TailboundCallback(self.client, {self.group: DEFINITION}, patience=patience)
        litellm.callbacks = [self.callback]
        models = [self.providers.deployment(self.group, name, **parameters) for name, parameters in deployments.items()]
        self.router = litellm.Router(models, **{"num_retries": 0, "disable_cooldowns": True, **options})

    def ask(self, **options):
        return self.router.acompletion(self.group, HELLO, **options)

    async def log(self):
        async with asyncio.timeout(30):
            while self.callback._open:
                await asyncio.sleep(0.01)
        self.assertTrue(await asyncio.to_thread(self.client.flush, 30))
        return admin(f"/{self.group}/decisions")["decisions"]

    async def test_concurrent_calls_with_one_metadata_each_report_their_time_first_token_and_cost(self):
        self.route({"a": {}, "b": {}})
        await self.ask()
        shared = {"tailbound_segment": "chat"}
        await asyncio.gather(*(self.ask(metadata=shared) for _ in range(6)))
        async for _ in await self.ask(stream=True, stream_options={"include_usage": True}):
            pass

        log = await self.log()
        self.assertCountEqual([row["arm"] for row in log], self.providers.calls)
        self.assertEqual([row["segment"] for row in log], [None, *["chat"] * 6, None])
        for row in log:
            self.assertAlmostEqual(row["metrics"]["cost"], 10 * 0.001 + 5 * 0.002)
            self.assertTrue(10 <= row["metrics"]["ttft"] <= row["loss"], row)

    async def test_retries_go_to_untried_deployments_and_each_failure_is_reported(self):
        self.route({"500": {}, "429": {}, "works": {}}, num_retries=2)
        await self.ask()

        self.assertEqual(
            [(row["arm"], row["failed"], row["retryAfter"]) for row in await self.log()],
            [("500", True, None), ("429", True, 60), ("works", False, None)],
        )

    async def test_failures_are_settled_when_only_the_first_is_logged_as_in_the_proxy(self):
        self.route({"500": {}, "502": {}, "503": {}}, num_retries=2)
        data = {"model": self.group, "messages": HELLO, "metadata": {}, "litellm_call_id": "shared"}
        logging, data = litellm.utils.function_setup(
            "acompletion", litellm.utils.Rules(), datetime.now().astimezone().replace(tzinfo=None), **data
        )
        data["litellm_logging_obj"] = logging
        with self.assertRaises(litellm.exceptions.ServiceUnavailableError) as raised:
            await self.router.acompletion(**data)
        await self.callback.async_post_call_failure_hook(data, raised.exception, None)

        self.assertEqual(
            [(row["arm"], row["failed"]) for row in await self.log()], [("500", True), ("502", True), ("503", True)]
        )

    async def test_a_callers_own_error_blames_no_one(self):
        self.route({"400": {}})
        with self.assertRaises(litellm.BadRequestError):
            await self.ask()

        self.assertEqual([row["cancelled"] for row in await self.log()], [True])

    async def test_a_cache_hit_is_cancelled(self):
        self.route({"a": {}}, cache_responses=True)
        self.addCleanup(setattr, litellm, "cache", None)
        await self.ask()
        await self.log()
        await self.ask()

        self.assertEqual([row["cancelled"] for row in await self.log()], [False, True])

    async def test_a_cancelled_call_and_a_stream_that_is_left_are_cancelled(self):
        self.route({"hangs": {}, "a": {}}, patience=2)
        hanging = asyncio.create_task(self.ask())
        while not self.providers.calls:
            await asyncio.sleep(0.01)
        hanging.cancel()
        with contextlib.suppress(asyncio.CancelledError):
            await hanging
        await self.ask(stream=True)

        self.assertEqual([(row["arm"], row["cancelled"]) for row in await self.log()], [("hangs", True), ("a", True)])

    async def test_it_keeps_to_order(self):
        self.route({"second": {"order": 2}, "first": {"order": 1}}, enable_pre_call_checks=True)
        for _ in range(3):
            await self.ask()

        self.assertEqual([row["arm"] for row in await self.log()], ["first"] * 3)

    async def test_it_stands_aside_for_tags(self):
        self.route({"free": {"tags": ["free"]}, "paid": {"tags": ["paid"]}}, enable_tag_filtering=True)
        await self.ask(metadata={"tags": ["paid"]})

        self.assertEqual((self.providers.calls, await self.log()), (["paid"], []))

    async def test_only_an_admin_key_adds_a_deployment(self):
        admin("", {"key": self.group, "arms": ["a"], "tau": 5000})
        self.route({"a": {}, "b": {}}, key=CLIENT)
        with self.assertLogs("tailbound") as logged:
            for _ in range(3):
                await self.ask()
        self.assertEqual((self.providers.calls, len(logged.output)), (["a"] * 3, 1))

        self.route({"a": {}, "b": {}})
        await self.ask()
        self.assertEqual(admin(f"/{self.group}")["arms"], ["a", "b"])

    async def test_calls_go_on_with_a_wrong_key(self):
        self.route({"a": {}}, key="wrong")
        with self.assertLogs("tailbound"):
            self.assertEqual((await self.ask()).choices[0].message.content, "Hello")


if __name__ == "__main__":
    unittest.main()
