// What only TypeScript has. The shared scenarios cover the rest.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:https";
import { test } from "node:test";
import { Tailbound } from "tailbound";

const fallback = ["a", "b"];

function offline(options = {}) {
  const client = Tailbound.offline();
  return {
    llm: client.experiment("llm", { fallback, ...options }),
    outcomes: () => client.reports("llm").map((report) => report.outcome),
  };
}

test("a function's own AbortController is a failure, and fails over", async () => {
  const { llm, outcomes } = offline();

  const arm = await llm.run(
    (call) => {
      if (call.arm === "a") {
        AbortSignal.abort().throwIfAborted();
      }
      return call.arm;
    },
    { attempts: 2, signal: new AbortController().signal },
  );

  assert.deepEqual([arm, outcomes()], ["b", ["failed", "succeeded"]]);
});

test("a timeout aborts the call's signal, and is the arm's fault whatever the classifier says", async () => {
  const { llm, outcomes } = offline({ isArmsFault: () => false });
  const signals = [];

  const hanging = llm.run(({ signal }) => new Promise(() => signals.push(signal)), { attempts: 2, timeout: 5 });

  await assert.rejects(hanging, { name: "TimeoutError" });
  assert.deepEqual(outcomes(), ["failed", "failed"]);
  assert.deepEqual(
    signals.map((signal) => signal.aborted),
    [true, true],
  );
});

test("a scoped call whose caller has left is abandoned, not failed", async () => {
  const { llm, outcomes } = offline();
  await llm.run(() => {});
  const caller = new AbortController();

  const call = await llm.call({ signal: caller.signal });
  caller.abort();
  call[Symbol.dispose]();

  assert.deepEqual([outcomes(), call.signal.aborted], [["succeeded", "abandoned"], true]);
});

test("the call's signal follows the caller's after the call has been reported", async () => {
  const caller = new AbortController();

  const signal = await offline().llm.run((call) => call.signal, { signal: caller.signal });
  caller.abort();

  assert.equal(signal.aborted, true);
});

test("a generator is reported when it has run, and abandoned when it is left", async (t) => {
  t.mock.method(console, "warn", () => {});
  const { llm, outcomes } = offline();
  function* stream() {
    yield* [1, 2];
  }

  const [whole, left] = [await llm.run(stream), await llm.run(stream)];
  assert.deepEqual(outcomes(), []);
  assert.deepEqual([...whole], [1, 2]);
  left.return();

  assert.deepEqual(outcomes(), ["succeeded", "abandoned"]);
});

test("a numeric subject and segment get a decision, through the given fetch", async () => {
  const bodies = [];
  const client = new Tailbound(process.env.TAILBOUND_URL, {
    apiKey: process.env.TAILBOUND_API_KEY,
    deadline: 30_000,
    fetch: (url, request) => bodies.push(request.body) && fetch(url, request),
  });

  const call = await client.experiment(process.env.EXPERIMENT, { fallback }).choose({ subject: 0, segment: 7 });

  assert.notEqual(call.decisionId, null);
  assert.deepEqual(JSON.parse(bodies[0]), { subject: "0", segment: "7", count: 1 });
  await client.close();
});

test("a bad certificate is named, and kept as the cause", async (t) => {
  const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout - -out -".split(" ");
  const pem = execFileSync(process.env.OPENSSL, request, { stdio: ["ignore", "pipe", "ignore"] });
  const server = createServer({ key: pem, cert: pem }).listen(0, "127.0.0.1");
  t.after(() => server.close());
  await once(server, "listening");

  const llm = new Tailbound(`https://127.0.0.1:${server.address().port}`).experiment("llm", { fallback });
  const error = await llm.check().catch((thrown) => thrown);

  assert.match(error.message, /DEPTH_ZERO_SELF_SIGNED_CERT/);
  assert.equal(error.cause.cause.code, "DEPTH_ZERO_SELF_SIGNED_CERT");
});
