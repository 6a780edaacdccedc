"""Plays the shared scenarios: one JSON command on each line in, and one JSON answer out."""

import asyncio
import http.client
import json
import logging
import os
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict

from tailbound import Tailbound, TailboundError


class ArmError(Exception):
    pass


def is_arms_fault(error):
    if str(error) == "unclassifiable":
        raise AttributeError("status_code")
    return str(error) != "own error"


class Driver(logging.Handler):
    logged = 0
    safeguard = None

    def emit(self, record):
        self.logged += 1

    def do_open(self, command):
        self.logged, self.opening, self.key = 0, command, command.get("apiKey")
        if "offline" in command:
            self.client = Tailbound.offline({command["key"]: command["offline"]})
        else:
            key = (lambda: self.key) if "refreshesKey" in command else self.key
            self.client = Tailbound(
                command["url"], key, deadline=command["deadline"] / 1000, capacity=command["capacity"]
            )
        self.experiment = self.client.experiment(
            command["key"],
            fallback=command["fallback"],
            is_arms_fault=is_arms_fault,
            retry_after=lambda error: 60 if str(error) == "429" else None,
        )

    def do_run(self, command):
        options = {
            "segment": command.get("segment"),
            "subject": command.get("subject"),
            "eligible_arms": command.get("eligibleArms"),
        }
        attempts, timeout = command.get("attempts", 1), command.get("timeout")
        arms, raised, millis, calls = [], [], [], iter(range(command["calls"]))

        def plain(link):
            """One request for the decision, which is timed, and one for the loss."""
            start, path = time.perf_counter(), f"/v1/experiments/{self.opening['key']}"
            link.request("POST", path + "/decisions")
            decision = json.load(link.getresponse())
            millis.append(1000 * (time.perf_counter() - start))
            link.request(
                "POST",
                path + "/losses",
                json.dumps({"decisionId": decision["id"], "loss": 100}),
                {"Content-Type": "application/json"},
            )
            link.getresponse().read()

        def act(call):
            arms.append(call.arm)
            self.safeguard = call.safeguard
            call.metrics.update(command.get("metrics", {}))
            behaviour = command.get("arms", {}).get(call.arm)
            if behaviour == "given up":
                raise asyncio.CancelledError
            if isinstance(behaviour, str) and behaviour != "not a number":
                raise ArmError(behaviour)
            call.loss = float("nan") if behaviour == "not a number" else behaviour

        def act_later(call):
            time.sleep(command["later"] / 1000)
            yield act(call)

        async def act_async(call):
            if command.get("arms", {}).get(call.arm) == "hangs":
                arms.append(call.arm)
                await asyncio.Event().wait()
            act(call)

        def one_call():
            if "scoped" in command:
                with self.experiment.call(**options) as call:
                    act(call)
            elif "later" in command:
                list(self.experiment.run(act_later, **options))
            else:
                self.experiment.run(act, attempts=attempts, **options)

        async def one_async_call():
            if "scoped" in command:
                async with self.experiment.call(**options) as call:
                    await act_async(call)
            else:
                await self.experiment.run_async(
                    act_async, attempts=attempts, timeout=timeout and timeout / 1000, **options
                )

        def caller(_):
            link = http.client.HTTPConnection(self.opening["url"].removeprefix("http://"))
            for _ in calls:
                if "pause" in command:
                    time.sleep(command["pause"] / 1000)
                if command.get("plain"):
                    plain(link)
                    continue
                start = time.perf_counter()
                try:
                    one_call()
                except (ArmError, asyncio.CancelledError) as error:
                    raised.append(str(error))
                millis.append(1000 * (time.perf_counter() - start))

        async def async_caller():
            for _ in calls:
                start = time.perf_counter()
                try:
                    await one_async_call()
                except (ArmError, asyncio.CancelledError, asyncio.TimeoutError) as error:
                    raised.append(str(error))
                millis.append(1000 * (time.perf_counter() - start))

        async def async_callers():
            await asyncio.gather(*(async_caller() for _ in callers))

        callers = range(command.get("callers", 1))
        if command.get("async"):
            asyncio.run(async_callers())
        else:
            with ThreadPoolExecutor(len(callers)) as pool:
                list(pool.map(caller, callers))
        millis.sort()
        return {
            "arms": {arm: arms.count(arm) for arm in set(arms)},
            "raised": len(raised),
            "safeguard": self.safeguard,
            "medianMillis": millis[len(millis) // 2],
            "longestMillis": millis[-1],
            "slowCalls": sum(each > 50 for each in millis),
        }

    def do_fork(self, command):
        """The child plays its calls, and flushes."""
        if os.fork() == 0:
            self.do_run(command)
            os._exit(0 if self.client.close(30) else 1)

    def do_join(self, command):
        return {"exitCode": os.waitstatus_to_exitcode(os.wait()[1])}

    def do_choose(self, command):
        return {"token": self.experiment.choose().token}

    def do_resume(self, command):
        call = self.experiment.resume(command["token"])
        call.report(command["loss"])
        call.fail()

    def do_check(self, command):
        try:
            self.experiment.check()
        except TailboundError as error:
            return {"error": str(error)}

    def do_flush(self, command):
        return {"flushed": self.client.flush(command["millis"] / 1000)}

    def do_close(self, command):
        self.client.close(command.get("millis", 30_000) / 1000)

    def do_rekey(self, command):
        self.key = command["apiKey"]

    def do_reports(self, command):
        return {"reports": [asdict(report) for report in self.client.reports(self.opening["key"])]}


if __name__ == "__main__":
    driver = Driver()
    logging.getLogger("tailbound").addHandler(driver)
    for line in sys.stdin:
        command = json.loads(line)
        answer = getattr(driver, "do_" + command["do"])(command) or {}
        stats = {name.replace("_c", "C"): value for name, value in asdict(driver.client.stats()).items()}
        answer |= {"dropped": driver.experiment.dropped, "logged": driver.logged, "stats": stats}
        print(json.dumps(answer), flush=True)
