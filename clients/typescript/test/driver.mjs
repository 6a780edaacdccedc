// Plays the shared scenarios: one JSON command on each line in, and one JSON answer out.
import { createInterface } from "node:readline";
import { Tailbound, TailboundError } from "tailbound";

class ArmError extends Error {}

let client;
let experiment;
let logged = 0;
let address;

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
        const behaviour = command.arms?.[call.arm];
        if (behaviour === "given up") {
          control.abort();
        }
        if (typeof behaviour === "string" && behaviour !== "not a number") {
          throw new ArmError(behaviour);
        }
        call.loss = behaviour === "not a number" ? Number.NaN : behaviour;
        Object.assign(call.metrics, command.metrics);
      };
      try {
        await experiment.run(act, { ...command, signal: command.async ? undefined : control.signal });
      } catch (error) {
        if (!(error instanceof ArmError)) {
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
    medianMillis: millis[millis.length >> 1],
    longestMillis: millis.at(-1),
    slowCalls: millis.filter((each) => each > 50).length,
  };
}

const commands = {
  run,
  open({ url, key, fallback, ...options }) {
    logged = 0;
    address = `${url}/v1/experiments/${key}`;
    client = new Tailbound(url, { ...options, log: () => logged++ });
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
  close: async () => ({ flushed: await client.close() }),
};

for await (const line of createInterface({ input: process.stdin })) {
  const command = JSON.parse(line);
  const answer = await commands[command.do](command);
  console.log(JSON.stringify({ ...answer, dropped: experiment.dropped, logged }));
}
