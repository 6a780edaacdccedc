"""The real LiteLLM router against the real service."""

import asyncio
import contextlib
import unittest
import uuid
from collections import Counter

from providers import Providers, litellm
from service import ADMIN, CLIENT, URL, admin

from tailbound import Tailbound
from tailbound.litellm import TailboundCallback

HELLO = [{"role": "user", "content": "Hello"}]
DEFINITION = {"tau": 5000, "seed": 1, "minimize": "cost", "budgets": [{"metric": "ttft", "tau": 5000}]}


async def answer(name):
    """A provider is named for its status, or hangs."""
    await asyncio.sleep(60 if name == "hangs" else 0.01)
    return int(name) if name.isdigit() else 200


class CallbackTest(unittest.IsolatedAsyncioTestCase):
    async def asyncSetUp(self):
        asyncio.get_running_loop().set_debug(False)
        self.group = f"llm-{uuid.uuid4()}"
        self.providers = await self.enterAsyncContext(Providers(answer))

    def route(self, deployments, key=ADMIN, patience=600, loss="time", **options):
        self.client = self.enterContext(Tailbound(URL, key, deadline=10))
        litellm.logging_callback_manager._reset_all_callbacks()
        self.callback = TailboundCallback(self.client, {self.group: DEFINITION}, loss=loss, patience=patience)
        litellm.callbacks = [self.callback]
        models = [self.providers.deployment(self.group, name, **parameters) for name, parameters in deployments.items()]
        self.router = litellm.Router(models, **{"num_retries": 0, "disable_cooldowns": True, **options})

    def ask(self, messages=HELLO, **options):
        return self.router.acompletion(self.group, messages, **options)

    async def log(self):
        async with asyncio.timeout(30):
            while self.callback._open:
                await asyncio.sleep(0.01)
        self.assertTrue(await asyncio.to_thread(self.client.flush, 30))
        return admin(f"/{self.group.replace('/', '-')}/decisions")["decisions"]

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

    async def test_a_cancelled_call_is_abandoned_and_a_stream_that_is_left_is_cancelled(self):
        self.route({"hangs": {}, "a": {}}, patience=2)
        hanging = asyncio.create_task(self.ask())
        while not self.providers.calls:
            await asyncio.sleep(0.01)
        hanging.cancel()
        with contextlib.suppress(asyncio.CancelledError):
            await hanging
        await self.ask(stream=True)

        self.assertEqual(
            [(row["arm"], row["abandoned"], row["cancelled"]) for row in await self.log()],
            [("hangs", True, True), ("a", False, True)],
        )

    async def test_it_keeps_to_order(self):
        self.route({"second": {"order": 2}, "first": {"order": 1}}, enable_pre_call_checks=True)
        for _ in range(3):
            await self.ask()

        self.assertEqual([row["arm"] for row in await self.log()], ["first"] * 3)

    async def test_a_retry_goes_on_to_the_next_in_order(self):
        self.route({"second": {"order": 2}, "500": {"order": 1}}, num_retries=1)
        await self.ask()

        self.assertEqual([(row["arm"], row["failed"]) for row in await self.log()], [("500", True), ("second", False)])

    async def test_limits_hold_while_the_pinned_deployment_is_full(self):
        self.route({"a": {"rpm": 1}, "b": {}, "c": {}})
        await self.ask()
        admin(f"/{self.group}", {"pinnedArm": "a", "limits": {"b": {"maxShare": 0}}}, "PATCH")
        with self.assertLogs("tailbound"):
            for _ in range(4):
                await self.ask()

        self.assertEqual([row["arm"] for row in await self.log()], ["a", "c", "c", "c", "c"])

    async def test_it_chooses_among_the_deployments_that_have_the_calls_tag(self):
        self.route({"free": {"tags": ["free"]}, "paid": {"tags": ["paid"]}}, enable_tag_filtering=True)
        for _ in range(3):
            await self.ask(metadata={"tags": ["paid"]})

        self.assertEqual([row["arm"] for row in await self.log()], ["paid"] * 3)

    async def test_a_large_image_is_routed_and_a_long_text_goes_where_it_fits(self):
        self.route(
            {"small": {"model": "openai/gpt-4"}, "large": {"model": "openai/gpt-4o"}}, enable_pre_call_checks=True
        )
        image = {"type": "image_url", "image_url": {"url": "data:image/png;base64," + "A" * 100_000, "detail": "low"}}
        await self.ask([{"role": "user", "content": [image]}])
        for _ in range(3):
            await self.ask([{"role": "user", "content": "word " * 10_000}])

        self.assertEqual([row["arm"] for row in await self.log()], ["small", "large", "large", "large"])

    async def test_a_deployment_with_a_weight_of_0_gets_no_call(self):
        self.route({"off": {"weight": 0}, "on": {"weight": 1}})
        for _ in range(4):
            await self.ask()

        self.assertEqual([(row["arm"], row["failed"]) for row in await self.log()], [("on", False)] * 4)

    async def test_a_call_that_would_pass_a_deployments_tpm_goes_to_another(self):
        self.route({"small": {"tpm": 5}, "large": {"tpm": 10**6}}, routing_strategy="usage-based-routing-v2")
        for _ in range(4):
            await self.ask()

        self.assertEqual([(row["arm"], row["failed"]) for row in await self.log()], [("large", False)] * 4)

    async def test_no_call_of_a_burst_fails_for_an_rpm_that_litellm_enforces(self):
        self.route({"small": {"rpm": 3}, "large": {"rpm": 1000}}, enable_pre_call_checks=True)
        await asyncio.gather(*(self.ask() for _ in range(20)))

        self.assertEqual(Counter(self.providers.calls), {"small": 3, "large": 17})
        self.assertCountEqual([row["arm"] for row in await self.log() if not row["cancelled"]], self.providers.calls)

    async def test_the_calls_of_one_task_and_trace_are_not_taken_for_retries(self):
        self.route({"a": {}, "b": {}})
        await self.ask(litellm_trace_id="session")
        admin(f"/{self.group}", {"pinnedArm": "a"}, "PATCH")
        for _ in range(4):
            await self.ask(litellm_trace_id="session")

        self.assertEqual([row["reason"] for row in (await self.log())[1:]], ["pinned"] * 4)

    async def test_the_loss_can_be_the_time_for_each_token(self):
        self.route({"a": {}}, loss="time_per_token")
        await self.ask()

        [row] = await self.log()
        self.assertAlmostEqual(row["loss"] * 5 / row["metrics"]["ttft"], 1, delta=0.01)

    async def test_a_group_whose_name_is_no_key_gets_one_like_it(self):
        self.group = f"openai/{self.group}"
        self.route({"a": {}})
        await self.ask()

        self.assertEqual([row["arm"] for row in await self.log()], ["a"])

    async def test_each_reason_to_stand_aside_is_logged_once_and_counted(self):
        self.route({"a": {"tags": ["paid"]}}, enable_tag_filtering=True)
        await self.ask()
        with self.assertLogs("tailbound") as logged:
            for _ in range(2):
                await asyncio.to_thread(self.router.completion, self.group, HELLO)
                with self.assertRaisesRegex(ValueError, "tags"):
                    await self.ask(metadata={"tags": ["unknown"]})

        self.assertEqual(self.callback.stats(), {"routed": 1, "not-asked": 2, "no-deployment": 2})
        self.assertEqual(len(logged.output), 2)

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
        self.assertEqual(self.callback.stats(), {"routed": 0, "no-experiment": 1})


if __name__ == "__main__":
    unittest.main()
