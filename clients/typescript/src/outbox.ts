import { TailboundError } from "./error.js";
import type { Http, Json } from "./http.js";
import { Queue, type Send } from "./queue.js";
import type { Report } from "./types.js";
import type { Decision } from "./values.js";

/** An experiment's metrics never change, but it may be deleted and created again. */
const METRICS_KEPT_FOR = 60_000;

/** Turns the ends of calls into requests. Cancellations have their own queue, so that they never hold up a report. */
export class Outbox {
  readonly reports: Queue;
  readonly cancellations: Queue;
  #metrics?: Set<unknown>;
  #metricsReadAt = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly http: Http,
    capacity: number,
  ) {
    this.reports = new Queue(http, capacity);
    this.cancellations = new Queue(http, capacity);
  }

  /** A call without a decision counts only once under its `key`, if it has one. */
  add({ arm, segment, outcome, ...numbers }: Report, decisionId: string | null, key?: string): void {
    const body = { ...numbers, ...(outcome === "abandoned" ? { abandoned: true } : { failed: outcome === "failed" }) };
    if (outcome === "cancelled") {
      this.cancel(decisionId);
    } else if (decisionId) {
      this.reports.add({ send: this.#sendLosses, body: { decisionId, ...body } });
    } else {
      this.reports.add({ send: this.#sendObservations, body: { arm, segment, ...body }, key });
    }
  }

  cancel(id: string | null | undefined): void {
    if (id) {
      this.cancellations.add({ send: this.#sendCancellation, body: {}, key: id });
    }
  }

  /** For a request whose reply never came. Sending it again under its key shows which decisions it made. */
  cancelUnanswered(request: Json, key: string): void {
    this.cancellations.add({ send: this.#sendUnanswered, body: request, key });
  }

  readonly #sendLosses: Send = async (reports) => {
    const losses = await this.#withKnownMetrics(reports);
    const { results } = await this.http.send("POST", "/losses/batch", "results", { losses });
    if (!Array.isArray(results) || !results.every(Boolean)) {
      throw new TailboundError("no usable answer");
    }
    for (const { status, detail, decisionId } of results) {
      if (status !== "recorded" && status !== "duplicate") {
        this.http.warn(`a report was not taken: ${detail}`);
        this.reports.refused++;
      }
      if (status === "invalid") {
        this.cancel(decisionId);
      }
    }
  };

  readonly #sendObservations: Send = async (reports, key) => {
    const observations = await this.#withKnownMetrics(reports);
    await this.http.send("POST", "/observations", "imported", { observations }, key).catch((error: TailboundError) => {
      // A 422 says that the service has already counted a report under this key.
      if (error.status !== 422) {
        throw error;
      }
    });
  };

  readonly #sendCancellation: Send = async (_, id) => {
    await this.http.send("DELETE", `/decisions/${encodeURIComponent(id)}`, null);
  };

  readonly #sendUnanswered: Send = async ([request], key) => {
    for (const { id } of await fetchDecisions(this.http, request, key)) {
      this.cancel(id);
    }
  };

  /** The service refuses a whole report that names a metric which the experiment lacks. */
  async #withKnownMetrics(reports: Json[]): Promise<Json[]> {
    const metricsOf = (report: Json) => Object.entries(report.metrics as Json);
    const known = reports.some((report) => metricsOf(report).length > 0) && (await this.#knownMetrics());
    if (!known) {
      return reports;
    }
    const isKnown = ([name]: [string, unknown]) => {
      if (!known.has(name)) {
        this.http.warn(`the metric ${JSON.stringify(name)} is left out of reports, because the experiment lacks it`);
      }
      return known.has(name);
    };
    return reports.map((report) => ({ ...report, metrics: Object.fromEntries(metricsOf(report).filter(isKnown)) }));
  }

  /** Gives nothing if a gateway has never let the experiment be read. */
  async #knownMetrics(): Promise<Set<unknown> | undefined> {
    if (performance.now() - this.#metricsReadAt > METRICS_KEPT_FOR) {
      try {
        const { minimize, budgets } = await this.http.send("GET", "", "budgets");
        this.#metrics = new Set([minimize, ...[budgets].flat().map((budget) => Object(budget).metric)]);
        this.#metrics.delete("loss");
      } catch (error) {
        if (!(await this.reports.isSingledOut(error as TailboundError))) {
          throw error;
        }
      }
      this.#metricsReadAt = performance.now();
    }
    return this.#metrics;
  }
}

/** Failovers may get fewer than they asked for. */
export async function fetchDecisions(http: Http, request: Json, key: string): Promise<Decision[]> {
  const { decisions } = await http.send("POST", "/decisions/batch", "decisions", request, key);
  if (
    !Array.isArray(decisions) ||
    !(request.triedArms ? decisions.length <= Number(request.count) : decisions.length === request.count) ||
    !decisions.every((each) => typeof each?.id === "string" && typeof each.arm === "string")
  ) {
    throw new TailboundError("no usable answer");
  }
  return decisions;
}
