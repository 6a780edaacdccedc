import { Attempts } from "./attempts.js";
import { type Ending, OpenCall } from "./call.js";
import type { Link } from "./link.js";
import { LocalChoice } from "./local.js";
import type { Reporter } from "./reporter.js";
import type { Call, CallOptions, ChoiceOptions, Experiment, RunOptions, Stats } from "./types.js";

const MOST_FALLBACKS = 1000;

/** A timer takes any longer time for one millisecond. */
const LONGEST_TIMER = 2 ** 31 - 1;

export class LinkedExperiment implements Experiment {
  readonly #local: LocalChoice;

  constructor(
    private readonly link: Link,
    private readonly fallback: readonly string[],
    private readonly deadline: number,
    private readonly reporter: Reporter,
  ) {
    this.#local = new LocalChoice(fallback);
  }

  get dropped(): number {
    const { dropped, refused } = this.stats();
    return dropped + refused;
  }

  get isIdle(): boolean {
    return this.link.isIdle;
  }

  async run<T>(action: (call: Call) => T | PromiseLike<T>, options: RunOptions = {}): Promise<T> {
    const { signal, timeout } = options;
    if (timeout !== undefined && !(timeout > 0)) {
      throw new RangeError("timeout must be above 0");
    }
    signal?.throwIfAborted();
    const attempts = this.#attempts(options, options.attempts);
    for (let call = await attempts.first(); ; ) {
      start(call, signal);
      try {
        return this.reporter.endWhenDone(await within(timeout, call, action), call);
      } catch (error) {
        const hasFailed = !signal?.aborted && (call.hasTimedOut || this.reporter.endWith(error, call));
        const next = hasFailed && (await attempts.after(call.arm));
        if (!next) {
          throw error;
        }
        call = next;
      }
    }
  }

  async call(options: CallOptions = {}): Promise<Call> {
    options.signal?.throwIfAborted();
    return start(await this.#attempts(options).first(), options.signal);
  }

  async choose(options: ChoiceOptions = {}): Promise<Call> {
    return this.#attempts(options).first();
  }

  resume(token: string): Call {
    return OpenCall.resumed(token, this.#end);
  }

  check(): Promise<void> {
    return this.link.check(this.fallback);
  }

  stats(): Stats {
    return { ...this.link.stats(), localChoices: this.#local.choices };
  }

  stop(): void {
    this.link.close();
  }

  #attempts({ segment, subject, eligibleArms }: ChoiceOptions, attempts = 1): Attempts {
    if (eligibleArms?.length === 0) {
      throw new RangeError("eligibleArms must list at least one arm");
    }
    const request = {
      segment: String(segment ?? "") || undefined,
      subject: String(subject ?? "") || undefined,
      eligibleArms: eligibleArms?.map(String),
      fallbacks: attempts > 1 ? Math.min(MOST_FALLBACKS, Math.ceil(attempts) - 1) : undefined,
    };
    return new Attempts(this.link, this.#local, request, this.deadline, this.#end);
  }

  readonly #end: Ending = (call, outcome, retryAfter) => {
    if (outcome === "succeeded" || outcome === "failed") {
      this.#local.noteOutcome(call.arm, outcome === "failed", retryAfter);
    }
    this.link.send(this.reporter.reportOf(call, outcome, retryAfter), call.decisionId, call.key);
  };
}

/** The caller may have left while the decision was awaited. */
function start(call: OpenCall, signal: AbortSignal | undefined): OpenCall {
  if (signal?.aborted) {
    call.cancel();
    throw signal.reason;
  }
  return call.follow(signal);
}

/** It does not wait for an action that ignores the call's signal. */
async function within<T>(
  timeout: number | undefined,
  call: OpenCall,
  action: (call: Call) => T | PromiseLike<T>,
): Promise<T> {
  if (timeout === undefined) {
    return action(call);
  }
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(call.timeOut()), Math.min(LONGEST_TIMER, timeout));
  });
  try {
    return await Promise.race([late, action(call)]);
  } finally {
    clearTimeout(timer);
  }
}
