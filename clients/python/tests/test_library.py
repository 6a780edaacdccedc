"""What only Python has. The shared scenarios cover the rest."""

import asyncio
import json
import os
import socket
import unittest
from concurrent.futures import Future, ThreadPoolExecutor
from decimal import Decimal
from unittest import mock

from tailbound import Tailbound, TailboundError


class OfflineTest(unittest.IsolatedAsyncioTestCase):
    def setUp(self):
        self.client = Tailbound.offline()
        self.llm = self.client.experiment("llm", fallback=["a", "b"])

    def outcomes(self):
        return [report.outcome for report in self.client.reports("llm")]

    async def test_an_async_function_that_is_given_to_run_is_timed_when_it_is_awaited(self):
        async def ask(call):
            await asyncio.sleep(0.05)
            return call.arm

        with self.assertLogs("tailbound") as logged:
            answer = self.llm.run(ask)
        self.assertEqual(self.outcomes(), [])

        self.assertEqual(await answer, "a")
        self.assertGreater(self.client.reports("llm")[0].loss, 45)
        self.assertIn("run_async", logged.output[0])

    async def test_an_async_generator_fails_its_call_when_it_raises(self):
        async def stream(call):
            yield call.arm
            raise OSError

        with self.assertLogs("tailbound") as logged:
            streams = [self.llm.run(stream), await self.llm.run_async(stream)]
        for each in streams:
            with self.assertRaises(OSError):
                async for _ in each:
                    pass

        self.assertEqual(self.outcomes(), ["failed", "failed"])
        self.assertIn("call()", logged.output[0])

    async def test_a_future_ends_its_call_as_it_ends_itself(self):
        futures = [Future(), Future(), asyncio.Future()]
        with self.assertLogs("tailbound"):
            for future in futures:
                self.assertIs(self.llm.run(lambda call, future=future: future), future)
        self.assertEqual(self.outcomes(), [])

        futures[0].set_exception(OSError())
        futures[1].set_result(None)
        futures[2].cancel()
        await asyncio.sleep(0)
        self.assertEqual(self.outcomes(), ["failed", "succeeded", "abandoned"])

    def test_a_stream_that_its_reader_leaves_is_abandoned(self):
        def stream():
            with self.llm.call() as call:
                yield from [call.arm] * 3

        list(stream())
        left = stream()
        next(left)
        left.close()

        self.assertEqual(self.outcomes(), ["succeeded", "abandoned"])

    async def test_a_timeout_is_the_arms_fault_whatever_the_classifier_says(self):
        strict = self.client.experiment("strict", fallback=["a", "b"], is_arms_fault=lambda error: False)

        answer = await strict.run_async(
            lambda call: asyncio.sleep(60 if call.arm == "a" else 0, call.arm), attempts=2, timeout=0.2
        )

        self.assertEqual(answer, "b")
        self.assertEqual([report.outcome for report in self.client.reports("strict")], ["failed", "succeeded"])

    async def test_a_functions_own_timeout_error_is_classified_as_any_other(self):
        async def ask(call):
            raise asyncio.TimeoutError

        strict = self.client.experiment("strict", fallback=["a", "b"], is_arms_fault=lambda error: False)
        with self.assertRaises(asyncio.TimeoutError):
            await strict.run_async(ask, attempts=2, timeout=60)

        self.assertEqual([report.outcome for report in self.client.reports("strict")], ["cancelled"])

    def test_a_generator_that_never_starts_is_cancelled(self):
        with self.assertLogs("tailbound"):
            self.llm.run(lambda call: (arm for arm in [call.arm])).close()

        self.assertEqual(self.outcomes(), ["cancelled"])

    def test_only_the_metrics_that_are_numbers_are_kept(self):
        given = {"text": "1", "huge": 10**400, "nan": Decimal("NaN"), "none": None, "cost": Decimal("0.5"), "hit": True}

        with self.assertLogs("tailbound"):
            self.llm.choose().report(1, given)

        self.assertEqual(self.client.reports("llm")[0].metrics, {"cost": 0.5, "hit": 1})

    def test_a_token_keeps_the_four_parts_that_release_0_3_0_reads(self):
        arm, _, segment, started = json.loads(self.llm.choose(segment="chat").token)

        self.assertEqual((arm, segment, type(started)), ("a", "chat", float))


class ConnectionTest(unittest.TestCase):
    def test_https_goes_through_a_tunnel_with_the_proxys_login(self):
        def first_request():
            with proxy.accept()[0] as link, link.makefile() as lines:
                return list(iter(lambda: lines.readline().strip(), ""))

        with socket.create_server(("127.0.0.1", 0)) as proxy, ThreadPoolExecutor() as pool:
            proxy.settimeout(30)
            address = f"http://us%40er:word@127.0.0.1:{proxy.getsockname()[1]}"
            with mock.patch.dict(os.environ, https_proxy=address, no_proxy=""):
                client = Tailbound("https://tailbound.invalid", "secret")
            request = pool.submit(first_request)
            with client, self.assertRaises(TailboundError):
                client.experiment("llm", fallback=["a"]).check()

            self.assertRegex(request.result()[0], "CONNECT tailbound.invalid:443 ")
            self.assertIn("Proxy-Authorization: Basic dXNAZXI6d29yZA==", request.result())
            self.assertNotIn("secret", str(request.result()))

    def test_no_proxy_keeps_a_host_direct(self):
        with mock.patch.dict(os.environ, http_proxy="http://127.0.0.1:1", no_proxy="127.0.0.1"):
            client = Tailbound(os.environ["TAILBOUND_URL"], os.environ["TAILBOUND_API_KEY"])

        with client, self.assertRaisesRegex(TailboundError, "^404"):
            client.experiment("unknown", fallback=["a"]).check()

    def test_a_key_function_that_raises_never_reaches_the_caller(self):
        client = Tailbound(os.environ["TAILBOUND_URL"], lambda: {}["missing"], deadline=30)

        with self.assertLogs("tailbound") as logged:
            self.assertEqual(client.experiment("llm", fallback=["a"]).run(lambda call: call.arm), "a")

        self.assertFalse(client.close(0))
        self.assertIn("api_key raised KeyError", logged.output[0])


if __name__ == "__main__":
    unittest.main()
