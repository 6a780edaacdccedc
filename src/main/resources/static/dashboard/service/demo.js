import { experimentPath, messageOf, send } from "./api.js";

export const DEMO_ROUNDS = 3000;
const BATCH = 20;
const PAUSE_MS = 150;
const FAILED_MS = 5000;

/** The arm that is broken on purpose, by experiment. @type {Map<string, string>} */
export const broken = new Map();

/**
 * Latencies in ms. The bargain has the lowest mean, about 150, but its worst 5% average about 750.
 * @type {Record<string, (uniform: () => number, normal: number) => number>}
 */
const LATENCIES = {
  bargain: (uniform, normal) => (uniform() < 0.04 ? 700 + 400 * uniform() : 120 + 20 * normal),
  steady: (_, normal) => 200 + 30 * normal,
  premium: (_, normal) => 260 + 20 * normal,
  legacy: (_, normal) => 360 + 90 * normal,
};

/**
 * The feeds that this tab has started, by experiment. They go on from page to page.
 * @type {Map<string, {played: number, running: boolean, failure?: string}>}
 */
export const feeds = new Map();

/** @param {Api["Experiment"]} experiment */
export const isDemo = (experiment) =>
  /^demo-\d{4}$/.test(experiment.key) && experiment.arms.join() === Object.keys(LATENCIES).join();

export async function startDemo() {
  const key = `demo-${1000 + Math.floor(9000 * Math.random())}`;
  await send("POST", "v1/experiments", {
    key,
    arms: Object.keys(LATENCIES),
    alpha: 0.95,
    tau: 400,
    seed: 1,
    unit: "ms",
  });
  feed(key);
  location.hash = `#/experiments/${key}`;
}

/**
 * Plays a caller: asks for decisions, and reports a latency for each.
 * @param {string} key
 */
export async function feed(key) {
  /** @type {{played: number, running: boolean, failure?: string}} */
  const state = { played: 0, running: true };
  feeds.set(key, state);
  try {
    for (; state.running && state.played < DEMO_ROUNDS; state.played += BATCH) {
      /** @type {Api["DecisionBatch"]} */
      const { decisions } = await send("POST", `${experimentPath(key)}/decisions/batch`, { count: BATCH });
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
      const losses = decisions.map((decision) => ({
        decisionId: decision.id,
        loss: decision.arm === broken.get(key) ? FAILED_MS : latencyOf(decision),
      }));
      await send("POST", `${experimentPath(key)}/losses/batch`, { losses });
    }
  } catch (error) {
    state.failure = messageOf(error);
  }
  state.running = false;
}

/**
 * Seeded by the round, so that every demo tells the same story.
 * @param {Api["Decision"]} decision
 */
function latencyOf({ arm, round }) {
  let counter = 8 * round;
  const uniform = () => Math.abs(Math.sin(++counter) * 1e6) % 1;
  const normal = Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());
  return Math.max(1, Math.round(LATENCIES[arm](uniform, normal)));
}
