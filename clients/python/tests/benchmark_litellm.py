"""Plays two worlds in real time through LiteLLM's router, by its own strategies and by the service at TAILBOUND_URL."""

import asyncio
import os
import random
import statistics
import sys
import time
import uuid

from providers import Providers, litellm

from tailbound import Tailbound
from tailbound.litellm import TailboundCallback

CALLS = int(os.environ.get("CALLS", "2000"))


def around(mean, spread=0.25):
    return mean * random.lognormvariate(-(spread**2) / 2, spread)


# Each has its calls a second, its budget, and by arm the slots and the time.
WORLDS = {
    "stalls": (
        30,
        700,
        {
            "a": (1000, lambda: around(200) + 2000 * (random.random() < 0.04)),
            "b": (1000, lambda: around(330, 0.1)),
            "c": (1000, lambda: around(600)),
        },
    ),
    "three small arms": (
        40,
        1500,
        {"a": (4, lambda: around(200)), "b": (6, lambda: around(300)), "c": (12, lambda: around(450))},
    ),
}


async def play(world, strategy):
    per_second, tau, arms = WORLDS[world]
    slots = {arm: asyncio.Semaphore(most) for arm, (most, _) in arms.items()}

    async def answer(arm):
        async with slots[arm]:
            await asyncio.sleep(arms[arm][1]() / 1000)
        return 200

    async def timed():
        start = time.monotonic()
        await router.acompletion(group, [{"role": "user", "content": "Hello"}])
        return 1000 * (time.monotonic() - start)

    group, arrivals = f"llm-{uuid.uuid4()}", random.Random(1)
    with Tailbound(os.environ["TAILBOUND_URL"]) as client:
        litellm.callbacks = [TailboundCallback(client, {group: {"tau": tau}})] if strategy == "tailbound" else []
        async with Providers(answer) as providers:
            router = litellm.Router(
                [providers.deployment(group, arm) for arm in arms],
                routing_strategy="simple-shuffle" if strategy == "tailbound" else strategy,
            )
            # The first call loads much of LiteLLM.
            await timed()
            calls, due = [], time.monotonic()
            for _ in range(CALLS):
                due += arrivals.expovariate(per_second)
                await asyncio.sleep(due - time.monotonic())
                calls.append(asyncio.create_task(timed()))
            times = sorted(await asyncio.gather(*calls))
    print(
        f"FIGURE {world}, {strategy}: mean {statistics.fmean(times):.0f}, risk {statistics.fmean(times[-CALLS // 20 :]):.0f} of {tau}"
    )


if __name__ == "__main__":
    asyncio.run(play(*sys.argv[1:]))
