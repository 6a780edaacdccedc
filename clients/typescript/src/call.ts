const LONGEST_REST = 3600;

export interface Outcome {
  failed?: boolean;
  retryAfter?: number;
  abandoned?: true;
}

/** One call to `arm`. Only the first of `report`, `fail`, `abandon` and `cancel` counts. */
export class Call {
  /** Set it to report that in place of the milliseconds since the choice. */
  loss?: number;
  metrics: Record<string, number> = {};

  readonly #started: number;
  #end?: (call: Call, outcome?: Outcome) => void;

  /** `decisionId` is null for an arm that was chosen locally, or as a fallback. */
  constructor(
    readonly arm: string,
    readonly decisionId: string | null,
    readonly segment: string | undefined,
    end: (call: Call, outcome?: Outcome) => void,
    age = 0,
  ) {
    this.#started = performance.now() - age;
    this.#end = end;
  }

  get elapsedMs(): number {
    return performance.now() - this.#started;
  }

  /** With this, `Experiment.resume` ends the call in another process. */
  get token(): string {
    return JSON.stringify([this.arm, this.decisionId, this.segment, Date.now() - this.elapsedMs]);
  }

  report(loss: number | undefined = this.loss, metrics: Record<string, number> = {}): void {
    this.loss = loss;
    Object.assign(this.metrics, metrics);
    this.#finish({ failed: false });
  }

  /** `retryAfter` is in seconds, as in a 429. */
  fail(retryAfter?: number): void {
    this.#finish({
      failed: true,
      retryAfter: retryAfter != null && retryAfter >= 0 ? Math.min(LONGEST_REST, retryAfter) : undefined,
    });
  }

  /** The caller gave up, or a hedge won. */
  abandon(): void {
    this.#finish({ abandoned: true });
  }

  /** The arm was not used, or what went wrong was not its fault. */
  cancel(): void {
    this.#finish();
  }

  #finish(outcome?: Outcome): void {
    const end = this.#end;
    this.#end = undefined;
    end?.(this, outcome);
  }
}
