// The library's whole interface. It is kept apart from the classes, whose private fields compile only for newer targets.

declare global {
  interface SymbolConstructor {
    readonly dispose: unique symbol;
    readonly asyncDispose: unique symbol;
  }
}

export interface TailboundOptions {
  /** A function is called in the background for each request, so that a token can be refreshed. */
  apiKey?: string | (() => string | undefined | PromiseLike<string | undefined>);
  /** The milliseconds that a call waits for its decision; 100 by default. */
  deadline?: number;
  /** The reports that may wait for each experiment; 10,000 by default. */
  capacity?: number;
  /** Gets each trouble once; `console.warn` by default. */
  log?: (message: string) => void;
  /** Used in place of the global `fetch`, for example to go through a proxy. */
  fetch?: typeof fetch;
}

export interface ExperimentOptions {
  /** The arms to use, best first, when the service has never answered. */
  fallback: readonly string[];
  /** An error for which this is false is neither reported nor retried. */
  isArmsFault?: (error: unknown) => boolean;
  /** A 429's seconds. */
  retryAfter?: (error: unknown) => number | undefined;
}

export interface ChoiceOptions {
  segment?: string | number;
  subject?: string | number | bigint;
  eligibleArms?: readonly string[];
}

export interface CallOptions extends ChoiceOptions {
  /** Aborting it says that your caller has left, and abandons the call. */
  signal?: AbortSignal;
}

export interface RunOptions extends CallOptions {
  /** If the function throws, another arm is tried, up to so many in all. One by default. */
  attempts?: number;
  /** The milliseconds after which an attempt has failed. */
  timeout?: number;
}

/** One call to `arm`. Only the first of `report`, `fail`, `abandon` and `cancel` counts. */
export interface Call {
  readonly arm: string;
  /** It is null for an arm that was chosen locally. */
  readonly decisionId: string | null;
  /** The decision's, such as "over-limit". */
  readonly safeguard: string | null;
  readonly segment: string | undefined;
  /** Set it to report that in place of the milliseconds since the choice. */
  loss?: number;
  metrics: Record<string, number>;
  readonly elapsedMs: number;
  /** Pass it to your request. It aborts at the attempt's `timeout`, and with your own `signal`. */
  readonly signal: AbortSignal;
  /** With this, `Experiment.resume` ends the call in another process. */
  readonly token: string;
  report(loss?: number, metrics?: Record<string, number | undefined>): void;
  /** `retryAfter` is in seconds, as in a 429. */
  fail(retryAfter?: number): void;
  /** The caller gave up, or a hedge won. */
  abandon(): void;
  /** The arm was not used, or what went wrong was not its fault. */
  cancel(): void;
  /** A call that has not ended by the end of its `using` block has failed. */
  [Symbol.dispose](): void;
  [Symbol.asyncDispose](): Promise<void>;
}

/** `Tailbound.experiment` makes one. */
export interface Experiment {
  /** Calls the function with an arm, and reports how it went. */
  run<T>(action: (call: Call) => T | PromiseLike<T>, options?: RunOptions): Promise<T>;
  /** For `await using`. Call `report` as the last step of the block, or the call counts as failed. */
  call(options?: CallOptions): Promise<Call>;
  /** For an outcome that is known later. The caller must end the call. */
  choose(options?: ChoiceOptions): Promise<Call>;
  /** The call that this `Call.token` came from, in any process. */
  resume(token: string): Call;
  /** For start-up. Throws a `TailboundError` if the service is away, or the key, the experiment or a fallback is wrong. */
  check(): Promise<void>;
  stats(): Stats;
  /** All that was given up: the `dropped` and the `refused` of `stats`. */
  readonly dropped: number;
  /** Whether nothing waits to be sent. */
  readonly isIdle: boolean;
  /** Gives up what waits. `Tailbound.close` flushes first. */
  stop(): void;
}

/** The counts run from the start of the client. */
export interface Stats {
  /** Whether the service answered the latest request, and decisions are being asked for. It is false before any. */
  reachable: boolean;
  /** The attempts whose arm was chosen without the service. */
  localChoices: number;
  /** The reports and cancellations that have not been acknowledged yet. */
  waiting: number;
  /** Those that were given up because the queue was full or closed. */
  dropped: number;
  /** Those that the service or a gateway would not take. */
  refused: number;
}

export type Outcome = "succeeded" | "failed" | "abandoned" | "cancelled";

/** How one call ended. */
export interface Report {
  arm: string;
  outcome: Outcome;
  segment?: string;
  loss?: number;
  metrics: Record<string, number>;
  retryAfter?: number;
}
