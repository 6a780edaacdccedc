import { Call, type Outcome } from "./call.js";
import { Decider, type Request } from "./decider.js";
import { type Decision, type Http, TailboundError } from "./http.js";
import { LocalChoice } from "./local.js";
import { Outbox } from "./outbox.js";

export interface ExperimentOptions {
  /** The arms to use, best first, when the service has never answered. */
  fallback: readonly string[];
  /** An error for which this is false is neither reported nor retried. */
  isArmsFault?: (error: unknown) => boolean;
  /** A 429's seconds. */
  retryAfter?: (error: unknown) => number | undefined;
}

export interface ChoiceOptions {
  segment?: string;
  subject?: string;
  eligibleArms?: readonly string[];
}

export interface RunOptions extends ChoiceOptions {
  /** If the function throws, the next arm is tried, up to so many. One by default. */
  attempts?: number;
  /** Aborting it abandons the call. Pass it on to your own request too. */
  signal?: AbortSignal;
}

/** `Tailbound.experiment` makes one. */
export class Experiment {
  readonly #outbox: Outbox;
  readonly #decider: Decider;
  readonly #local: LocalChoice;
  #lossIsTime = false;

  constructor(
    private readonly http: Http,
    private readonly options: ExperimentOptions,
    deadline: number,
    capacity: number,
  ) {
    this.#outbox = new Outbox(http, capacity);
    this.#decider = new Decider(http, this.#outbox, deadline);
    this.#local = new LocalChoice(options.fallback);
  }

  /** The reports that were given up, because the queue was full or the service refused them. */
  get dropped(): number {
    return this.#outbox.dropped;
  }

  /** Whether nothing waits to be sent. */
  get isIdle(): boolean {
    return !this.#decider.isBusy && !this.#outbox.isSending;
  }

  /** Calls the function with an arm, and reports how it went. */
  async run<T>(action: (call: Call) => T | PromiseLike<T>, options: RunOptions = {}): Promise<T> {
    const { signal, attempts = 1 } = options;
    signal?.throwIfAborted();
    const request = requestOf(options, attempts);
    const decision = await this.#decider.ask(request);
    let call = this.#call(request, decision);
    if (signal?.aborted) {
      call.cancel();
      throw signal.reason;
    }
    const abandon = () => call.abandon();
    signal?.addEventListener("abort", abandon);
    try {
      for (const tried = [call.arm]; ; tried.push(call.arm)) {
        try {
          const result = await action(call);
          call.report();
          return result;
        } catch (error) {
          const goesOn = !signal?.aborted && this.#endWith(error, call) && tried.length < attempts;
          const next =
            goesOn && (decision ? decision.fallbacks?.[tried.length - 1] : this.#local.choose(request, tried));
          if (!next) {
            throw error;
          }
          call = new Call(next, null, request.segment, this.#end);
        }
      }
    } finally {
      signal?.removeEventListener("abort", abandon);
    }
  }

  /** For an outcome that is known later. The caller must end the call. */
  async choose(options: ChoiceOptions = {}): Promise<Call> {
    const request = requestOf(options, 1);
    return this.#call(request, await this.#decider.ask(request));
  }

  /** The call that this `Call.token` came from, in any process. */
  resume(token: string): Call {
    const [arm, decisionId, segment, started] = JSON.parse(token);
    return new Call(arm, decisionId, segment ?? undefined, this.#end, Math.max(0, Date.now() - started));
  }

  /** For start-up. Throws a `TailboundError` if the service is away, or the key, the experiment or a fallback is wrong. */
  async check(): Promise<void> {
    const arms = (await this.http.send("GET", "", "arms")) as string[];
    await this.http.send("POST", "/losses/batch", "results", { losses: [] });
    const unknown = this.options.fallback.find((arm) => !arms.includes(arm));
    if (unknown !== undefined) {
      throw new TailboundError(`the fallback "${unknown}" is not an active arm of the experiment`);
    }
  }

  /** Gives up what waits. `Tailbound.close` flushes first. */
  stop(): void {
    this.#outbox.isClosed = true;
    this.http.hangUp();
  }

  #call(request: Request, decision?: Decision): Call {
    if (decision && decision.safeguard !== "probe") {
      this.#local.noteDecision(request, decision.arm);
    }
    return new Call(
      decision?.arm ?? this.#local.choose(request) ?? this.options.fallback[0],
      decision?.id ?? null,
      request.segment,
      this.#end,
    );
  }

  /** Returns whether the arm failed. */
  #endWith(error: unknown, call: Call): boolean {
    if (error instanceof Error && error.name === "AbortError") {
      call.abandon();
      return false;
    }
    try {
      if (this.options.isArmsFault?.(error) === false) {
        call.cancel();
        return false;
      }
      call.fail(this.options.retryAfter?.(error));
    } catch {
      this.http.warn("isArmsFault or retryAfter threw, so the arm is taken to have failed");
      call.fail();
    }
    return true;
  }

  readonly #end = (call: Call, outcome?: Outcome): void => {
    const report = outcome && this.#report(call, outcome);
    if (report && call.decisionId) {
      this.#outbox.add({ kind: "losses", report: { decisionId: call.decisionId, ...report } });
    } else if (report) {
      this.#outbox.add({ kind: "observations", report: { arm: call.arm, segment: call.segment, ...report } });
    } else if (call.decisionId) {
      this.#outbox.add({ kind: "cancel", id: call.decisionId });
    }
  };

  #report(call: Call, outcome: Outcome): object | undefined {
    if (outcome.failed !== undefined) {
      this.#local.noteOutcome(call.arm, outcome.failed, outcome.retryAfter);
    }
    if (outcome.failed === false) {
      this.#lossIsTime = call.loss == null;
    }
    // The time of a call that broke off counts only once a success has shown that losses are times.
    const loss = call.loss ?? (this.#lossIsTime ? call.elapsedMs : undefined);
    if (![loss ?? 0, ...Object.values(call.metrics)].every(Number.isFinite)) {
      this.http.warn("a call was not reported, because its loss or a metric is no finite number");
      return undefined;
    }
    return loss === undefined && outcome.abandoned ? undefined : { ...outcome, loss, metrics: { ...call.metrics } };
  }
}

function requestOf({ segment, subject, eligibleArms }: ChoiceOptions, attempts: number): Request {
  if (eligibleArms?.length === 0) {
    throw new RangeError("eligibleArms must list at least one arm");
  }
  return {
    segment: segment || undefined,
    subject: subject || undefined,
    eligibleArms,
    fallbacks: attempts > 1 ? Math.min(1000, attempts - 1) : undefined,
  };
}
