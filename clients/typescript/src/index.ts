import { Experiment, type ExperimentOptions } from "./experiment.js";
import { Http } from "./http.js";

export type { Call } from "./call.js";
export type { ChoiceOptions, Experiment, ExperimentOptions, RunOptions } from "./experiment.js";
export { TailboundError } from "./http.js";

export interface TailboundOptions {
  apiKey?: string;
  /** The milliseconds that a call waits for its decision; 100 by default. */
  deadline?: number;
  /** The reports that may wait for each experiment; 10,000 by default. */
  capacity?: number;
  /** Gets each trouble once; `console.warn` by default. */
  log?: (message: string) => void;
}

/** The part of Node's `process` that is needed, where there is one. */
const host = (
  globalThis as { process?: Partial<Record<"once" | "off", (event: string, listener: () => void) => void>> }
).process;

/** One for each process. Tailbound's trouble never becomes an exception. */
export class Tailbound {
  readonly #experiments = new Map<string, Experiment>();

  /** A pause before a retry does not keep Node running, but this does. */
  readonly #atExit = () => void this.flush();

  constructor(
    private readonly url: string,
    private readonly options: TailboundOptions = {},
  ) {
    if (!/^https?:$/.test(new URL(url).protocol)) {
      throw new TypeError(`"${url}" is not an http or https URL`);
    }
    host?.once?.("beforeExit", this.#atExit);
  }

  /** A key keeps its first options. */
  experiment(key: string, options: ExperimentOptions): Experiment {
    if (!Array.isArray(options?.fallback) || options.fallback.length === 0) {
      throw new RangeError("fallback must list at least one arm");
    }
    const { apiKey, deadline = 100, capacity = 10_000, log = console.warn } = this.options;
    const url = `${this.url.replace(/\/$/, "")}/v1/experiments/${encodeURIComponent(key)}`;
    const experiment =
      this.#experiments.get(key) ?? new Experiment(new Http(url, apiKey, log), options, deadline, capacity);
    this.#experiments.set(key, experiment);
    return experiment;
  }

  /** Resolves to whether every report was acknowledged in so many milliseconds. Await it before a serverless function returns. */
  async flush(timeout = 2000): Promise<boolean> {
    const isIdle = () => [...this.#experiments.values()].every((experiment) => experiment.isIdle);
    for (const end = performance.now() + timeout; !isIdle() && performance.now() < end; ) {
      await new Promise((resolve) => setTimeout(resolve, 2));
    }
    return isIdle();
  }

  /** Flushes, and stops sending. */
  async close(timeout = 2000): Promise<boolean> {
    host?.off?.("beforeExit", this.#atExit);
    const isFlushed = await this.flush(timeout);
    for (const experiment of this.#experiments.values()) {
      experiment.stop();
    }
    return isFlushed;
  }
}
