import { Decider } from "./decider.js";
import { TailboundError } from "./error.js";
import type { Http } from "./http.js";
import { Outbox } from "./outbox.js";
import type { Report, Stats } from "./types.js";
import type { Decision, Request } from "./values.js";

/** Where one experiment's decisions come from and its reports go. */
export interface Link {
  /** Gives nothing if no decision comes within `wait` milliseconds. */
  decide(request: Request, wait: number): Decision | Promise<Decision | undefined> | undefined;
  send(report: Report, decisionId: string | null, key?: string): void;
  check(fallback: readonly string[]): Promise<void>;
  stats(): Omit<Stats, "localChoices">;
  readonly isIdle: boolean;
  /** The reports, without cancellations, that have been dropped or refused. */
  readonly lostReports: number;
  close(): void;
}

/** The link to the real service. */
export class ServiceLink implements Link {
  readonly #outbox: Outbox;
  readonly #decider: Decider;

  constructor(
    private readonly http: Http,
    deadline: number,
    capacity: number,
  ) {
    this.#outbox = new Outbox(http, capacity);
    this.#decider = new Decider(http, this.#outbox, deadline);
  }

  get isIdle(): boolean {
    return !this.#decider.isBusy && this.stats().waiting === 0;
  }

  get lostReports(): number {
    return this.#outbox.reports.dropped + this.#outbox.reports.refused;
  }

  decide(request: Request, wait: number): Promise<Decision | undefined> | undefined {
    return this.#decider.isAsking ? this.#decider.ask(request, wait) : undefined;
  }

  send(report: Report, decisionId: string | null, key?: string): void {
    this.#outbox.add(report, decisionId, key);
  }

  async check(fallback: readonly string[]): Promise<void> {
    const { arms } = await this.http.send("GET", "", "arms");
    await this.http.send("POST", "/losses/batch", "results", { losses: [] });
    const unknown = fallback.find((arm) => ![arms].flat().includes(arm));
    if (unknown !== undefined) {
      throw new TailboundError(`the fallback "${unknown}" is not an active arm of the experiment`);
    }
  }

  stats(): Omit<Stats, "localChoices"> {
    const { reports, cancellations } = this.#outbox;
    return {
      reachable: this.http.isAnswering && this.#decider.isAsking,
      waiting: reports.waiting + cancellations.waiting,
      dropped: reports.dropped + cancellations.dropped,
      refused: reports.refused + cancellations.refused,
    };
  }

  close(): void {
    this.#decider.close();
    this.#outbox.reports.close();
    this.#outbox.cancellations.close();
    this.http.hangUp();
  }
}
