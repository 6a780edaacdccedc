"""Plays the shared scenarios: one JSON command on each line in, and one JSON answer out."""

import asyncio
import http.client
import json
import logging
import os
import sys
import time
from concurrent.futures import ThreadPoolExecutor

from tailbound import Tailbound, TailboundError


class ArmError(Exception):
    pass


def is_arms_fault(error):
    if str(error) == "unclassifiable":
        raise AttributeError("status_code")
    return str(error) != "own error"


class Driver(logging.Handler):
    logged = 0

    def emit(self, record):
        self.logged += 1

    def do_open(self, command):
        self.logged, self.opening = 0, command
        self.client = Tailbound(
            command["url"], command.get("apiKey"), deadline=command["deadline"] / 1000, capacity=command["capacity"]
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
            "attempts": command.get("attempts", 1),
        }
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
            behaviour = command.get("arms", {}).get(call.arm)
            if behaviour == "given up":
                raise asyncio.CancelledError
            if isinstance(behaviour, str) and behaviour != "not a number":
                raise ArmError(behaviour)
            call.loss = float("nan") if behaviour == "not a number" else behaviour
            call.metrics.update(command.get("metrics", {}))

        async def act_async(call):
            act(call)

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
                    self.experiment.run(act, **options)
                except (ArmError, asyncio.CancelledError) as error:
                    raised.append(str(error))
                millis.append(1000 * (time.perf_counter() - start))

        async def async_caller():
            for _ in calls:
                start = time.perf_counter()
                try:
                    await self.experiment.run_async(act_async, **options)
                except (ArmError, asyncio.CancelledError) as error:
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
        self.client.close()


if __name__ == "__main__":
    driver = Driver()
    logging.getLogger("tailbound").addHandler(driver)
    for line in sys.stdin:
        command = json.loads(line)
        answer = getattr(driver, "do_" + command["do"])(command) or {}
        print(json.dumps(answer | {"dropped": driver.experiment.dropped, "logged": driver.logged}), flush=True)
