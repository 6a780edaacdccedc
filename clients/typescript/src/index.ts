import { LinkedExperiment } from "./experiment.js";
import { Http, type Server } from "./http.js";
import { type Link, ServiceLink } from "./link.js";
import { OfflineLink } from "./offline.js";
import { Reporter } from "./reporter.js";
import type { Experiment, ExperimentOptions, Report, Stats, TailboundOptions } from "./types.js";
import { warningOnce } from "./warnings.js";

export { TailboundError } from "./error.js";
export type {
  Call,
  CallOptions,
  ChoiceOptions,
  Experiment,
  ExperimentOptions,
  Outcome,
  Report,
  RunOptions,
  Stats,
  TailboundOptions,
} from "./types.js";

/** The part of Node's `process` that is needed, where there is one. */
const host = (
  globalThis as { process?: Partial<Record<"once" | "off", (event: string, listener: () => void) => void>> }
).process;

/** One for each process. Tailbound's trouble never becomes an exception. */
export class Tailbound {
  private readonly server: Server;
  private readonly experiments = new Map<string, Experiment>();
  private readonly links = new Map<string, Link>();
  private lostAtLastFlush = 0;
  /** Only an offline client has them. */
  private choices?: Map<string, string>;

  /** A pause before a retry does not keep Node running, but this does. */
  private readonly atExit = () => void this.flush();

  constructor(
    url: string,
    private readonly options: TailboundOptions = {},
  ) {
    if (!/^https?:$/.test(new URL(url).protocol)) {
      throw new TypeError(`"${url}" is not an http or https URL`);
    }
    this.server = { url, apiKey: options.apiKey, fetch: options.fetch, isAnswering: false };
    host?.once?.("beforeExit", this.atExit);
  }

  /**
   * For your own tests; it uses no network. `choices` gives an experiment's arm by its key, and any other gets its first
   * fallback. `reports` gives how an experiment's calls have ended, in order.
   */
  static offline(choices: Record<string, string> = {}): Tailbound & { reports(key: string): Report[] } {
    const client = new Tailbound("http://offline.invalid");
    client.choices = new Map(Object.entries(choices));
    host?.off?.("beforeExit", client.atExit);
    const reports = (key: string) => [...((client.links.get(key) as OfflineLink | undefined)?.reports ?? [])];
    return Object.assign(client, { reports });
  }

  /** A key keeps its first options. */
  experiment(key: string, options: ExperimentOptions): Experiment {
    if (!Array.isArray(options?.fallback) || options.fallback.length === 0) {
      throw new RangeError("fallback must list at least one arm");
    }
    return this.experiments.get(key) ?? this.create(key, options);
  }

  /** Over all the experiments. */
  stats(): Stats {
    const each = [...this.experiments.values()].map((experiment) => experiment.stats());
    const sum = (name: Exclude<keyof Stats, "reachable">) => each.reduce((total, stats) => total + stats[name], 0);
    return {
      reachable: each.length > 0 && each.every((stats) => stats.reachable),
      localChoices: sum("localChoices"),
      waiting: sum("waiting"),
      dropped: sum("dropped"),
      refused: sum("refused"),
    };
  }

  /**
   * Resolves to whether every report since the last flush was acknowledged, within so many milliseconds. Await it before a
   * serverless function returns.
   */
  async flush(timeout = 2000): Promise<boolean> {
    const lostBefore = this.lostAtLastFlush;
    const isIdle = () => [...this.links.values()].every((link) => link.isIdle);
    for (const end = performance.now() + timeout; !isIdle() && performance.now() < end; ) {
      await new Promise((resolve) => setTimeout(resolve, 2));
    }
    this.lostAtLastFlush = [...this.links.values()].reduce((total, link) => total + link.lostReports, 0);
    return isIdle() && this.lostAtLastFlush === lostBefore;
  }

  /** Flushes, and stops sending. */
  async close(timeout = 2000): Promise<boolean> {
    host?.off?.("beforeExit", this.atExit);
    const isFlushed = await this.flush(timeout);
    for (const link of this.links.values()) {
      link.close();
    }
    return isFlushed;
  }

  private create(key: string, options: ExperimentOptions): Experiment {
    const { deadline = 100, capacity = 10_000, log = console.warn } = this.options;
    const warn = warningOnce(key, log);
    const link = this.choices
      ? new OfflineLink([this.choices.get(key) ?? options.fallback[0], ...options.fallback])
      : new ServiceLink(new Http(this.server, key, warn), deadline, capacity);
    const experiment = new LinkedExperiment(link, options.fallback, deadline, new Reporter(options, warn));
    this.links.set(key, link);
    this.experiments.set(key, experiment);
    return experiment;
  }
}
