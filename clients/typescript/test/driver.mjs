// Plays the shared scenarios: one JSON command on each line in, and one JSON answer out.
import { createInterface } from "node:readline";
import { Tailbound, TailboundError } from "tailbound";

class ArmError extends Error {}

let client;
let experiment;
let logged = 0;
let address;
let apiKey;
let safeguard;

if (process.env.HTTP_PROXY) {
  const { EnvHttpProxyAgent, setGlobalDispatcher } = await import("undici");
  setGlobalDispatcher(new EnvHttpProxyAgent({ proxyTunnel: false }));
}

/** One request for the decision, which is timed, and one for the loss. */
async function plain() {
  const start = performance.now();
  const { id } = await (await fetch(`${address}/decisions`, { method: "POST" })).json();
  const millis = performance.now() - start;
  await (
    await fetch(`${address}/losses`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ decisionId: id, loss: 100 }),
    })
  ).text();
  return millis;
}

async function oneCall(act, options) {
  if (options.scoped) {
    // Node 20 lacks `await using`, which does just this.
    const call = await experiment.call(options);
    try {
      act(call);
      call.report();
    } finally {
      await call[Symbol.asyncDispose]();
    }
  } else if (options.later !== undefined) {
    const stream = await experiment.run(async function* (call) {
      await new Promise((resolve) => setTimeout(resolve, options.later));
      yield act(call);
    });
    while (!(await stream.next()).done);
  } else {
    await experiment.run(act, options);
  }
}

async function run(command) {
  const arms = {};
  const millis = [];
  let raised = 0;
  let left = command.calls;
  async function caller() {
    while (left-- > 0) {
      if (command.pause) {
        await new Promise((resolve) => setTimeout(resolve, command.pause));
      }
      if (command.plain) {
        millis.push(await plain());
        continue;
      }
      const start = performance.now();
      const control = new AbortController();
      const act = (call) => {
        arms[call.arm] = (arms[call.arm] ?? 0) + 1;
        safeguard = call.safeguard;
        for (const [name, value] of Object.entries(command.metrics ?? {})) {
          call.metrics[name] = value ?? undefined;
        }
        const behaviour = command.arms?.[call.arm];
        if (behaviour === "hangs") {
          return new Promise(() => {});
        }
        if (behaviour === "given up") {
          control.abort();
        }
        if (typeof behaviour === "string" && behaviour !== "not a number") {
          throw new ArmError(behaviour);
        }
        call.loss = behaviour === "not a number" ? Number.NaN : behaviour;
      };
      try {
        await oneCall(act, { ...command, signal: command.async ? undefined : control.signal });
      } catch (error) {
        if (!(error instanceof ArmError) && error.name !== "TimeoutError") {
          throw error;
        }
        raised++;
      }
      millis.push(performance.now() - start);
    }
  }
  await Promise.all(Array.from({ length: command.callers ?? 1 }, caller));
  millis.sort((a, b) => a - b);
  return {
    arms,
    raised,
    safeguard,
    medianMillis: millis[millis.length >> 1],
    longestMillis: millis.at(-1),
    slowCalls: millis.filter((each) => each > 50).length,
  };
}

const commands = {
  run,
  open({ url, key, fallback, offline, refreshesKey, ...options }) {
    logged = 0;
    address = `${url}/v1/experiments/${key}`;
    apiKey = options.apiKey;
    client = offline
      ? Tailbound.offline({ [key]: offline })
      : new Tailbound(url, { ...options, apiKey: refreshesKey ? async () => apiKey : apiKey, log: () => logged++ });
    experiment = client.experiment(key, {
      fallback,
      isArmsFault: (error) =>
        error.message === "unclassifiable" ? error.response.status >= 500 : error.message !== "own error",
      retryAfter: (error) => (error.message === "429" ? 60 : undefined),
    });
  },
  choose: async () => ({ token: (await experiment.choose()).token }),
  resume({ token, loss }) {
    const call = experiment.resume(token);
    call.report(loss);
    call.fail();
  },
  check: () => experiment.check().catch((error) => ({ error: error instanceof TailboundError && error.message })),
  flush: async ({ millis }) => ({ flushed: await client.flush(millis) }),
  close: async ({ millis = 30_000 }) => ({ flushed: await client.close(millis) }),
  rekey(command) {
    apiKey = command.apiKey;
  },
  reports: () => ({ reports: client.reports(address.split("/").at(-1)) }),
};

for await (const line of createInterface({ input: process.stdin })) {
  const command = JSON.parse(line);
  const answer = await commands[command.do](command);
  console.log(JSON.stringify({ ...answer, dropped: experiment.dropped, logged, stats: client.stats() }));
}
