import type { Call, Outcome } from "./types.js";
import type { Decision } from "./values.js";

const LONGEST_REST = 3600;

export type Ending = (call: OpenCall, outcome: Outcome, retryAfter?: number) => void;

export class OpenCall implements Call {
  readonly arm: string;
  readonly decisionId: string | null;
  readonly safeguard: string | null;
  loss?: number;
  metrics: Record<string, number> = {};

  readonly #control = new AbortController();
  #started = performance.now();
  #end?: Ending;
  #callers?: AbortSignal;
  #signal?: AbortSignal;
  #stopListening?: () => void;
  /** The start in milliseconds, once there is a token. Random decimals make it the call's name too. */
  #stamp?: string;

  constructor(
    decision: Decision,
    readonly segment: string | undefined,
    end: Ending,
  ) {
    this.arm = decision.arm;
    this.decisionId = decision.id ?? null;
    this.safeguard = decision.safeguard ?? null;
    this.#end = end;
  }

  static resumed(token: string, end: Ending): OpenCall {
    const [arm, id, segment, started] = JSON.parse(token);
    const call = new OpenCall({ arm, id }, segment ?? undefined, end);
    call.#started -= Math.max(0, Date.now() - started);
    call.#stamp = token.slice(token.lastIndexOf(",") + 1, token.lastIndexOf("]")).trim();
    return call;
  }

  get elapsedMs(): number {
    return performance.now() - this.#started;
  }

  get signal(): AbortSignal {
    this.#signal ??= AbortSignal.any([this.#control.signal, this.#callers ?? this.#control.signal]);
    return this.#signal;
  }

  get hasTimedOut(): boolean {
    return this.#control.signal.aborted;
  }

  get token(): string {
    this.#stamp ??= `${Math.round(Date.now() - this.elapsedMs)}.${crypto.getRandomValues(new BigUint64Array(1))[0]}`;
    return `${JSON.stringify([this.arm, this.decisionId, this.segment]).slice(0, -1)},${this.#stamp}]`;
  }

  /** The idempotency key of a call that may be resumed more than once. */
  get key(): string | undefined {
    return this.#stamp && `call-${this.#stamp}`;
  }

  /** Until the call ends, the caller's signal abandons it. */
  follow(signal: AbortSignal | undefined): this {
    const leave = () => this.abandon();
    this.#callers = signal;
    signal?.addEventListener("abort", leave);
    this.#stopListening = () => signal?.removeEventListener("abort", leave);
    return this;
  }

  timeOut(): unknown {
    this.fail();
    this.#control.abort(new DOMException("The attempt has timed out", "TimeoutError"));
    return this.#control.signal.reason;
  }

  report(loss: number | undefined = this.loss, metrics: Record<string, number | undefined> = {}): void {
    this.loss = loss;
    Object.assign(this.metrics, metrics);
    this.#finish("succeeded");
  }

  fail(retryAfter?: number): void {
    this.#finish("failed", retryAfter != null && retryAfter >= 0 ? Math.min(LONGEST_REST, retryAfter) : undefined);
  }

  abandon(): void {
    this.#finish("abandoned");
  }

  cancel(): void {
    this.#finish("cancelled");
  }

  [Symbol.dispose](): void {
    this.fail();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.fail();
  }

  #finish(outcome: Outcome, retryAfter?: number): void {
    const end = this.#end;
    this.#end = undefined;
    this.#stopListening?.();
    end?.(this, outcome, retryAfter);
  }
}
