import type { Call, ExperimentOptions, Outcome, Report } from "./types.js";
import type { Warn } from "./warnings.js";

/** The service takes no greater number. */
const GREATEST = 1e100;

/** Works out what the end of a call means. */
export class Reporter {
  #lossIsTime = false;

  constructor(
    private readonly options: ExperimentOptions,
    private readonly warn: Warn,
  ) {}

  /** Ends the call as its error says, and returns whether the arm failed. */
  endWith(error: unknown, call: Call): boolean {
    try {
      if (this.options.isArmsFault?.(error) === false) {
        call.cancel();
        return false;
      }
      call.fail(this.options.retryAfter?.(error));
    } catch {
      this.warn("isArmsFault or retryAfter threw, so the arm is taken to have failed");
      call.fail();
    }
    return true;
  }

  /** Returns the result, or for a generator one like it that ends the call once it has run. */
  endWhenDone<T>(result: T, call: Call): T {
    const kind = Object(result)[Symbol.toStringTag];
    if (kind !== "Generator" && kind !== "AsyncGenerator") {
      call.report();
      return result;
    }
    this.warn("run got a generator, which is timed but cannot fail over. Use call() for a stream");
    const wrapped =
      kind === "Generator"
        ? this.#yielding(result as Generator, call)
        : this.#yieldingAsync(result as AsyncGenerator, call);
    // A `finally` would miss a generator that is left before its first step.
    const leave = wrapped.return.bind(wrapped);
    return Object.assign(wrapped, {
      return(value: unknown) {
        call.abandon();
        return leave(value);
      },
    }) as T;
  }

  reportOf(call: Call, outcome: Outcome, retryAfter?: number): Report {
    const { arm, segment } = call;
    if (outcome === "succeeded") {
      this.#lossIsTime = call.loss == null;
    }
    // The time of a call that broke off counts only once a success has shown that losses are times.
    const given = call.loss ?? (this.#lossIsTime ? call.elapsedMs : undefined);
    const loss = given !== undefined && this.#isNumber(given, "a loss") ? given : undefined;
    if (outcome === "cancelled" || (loss === undefined && outcome !== "failed")) {
      return { arm, outcome: "cancelled", segment, metrics: {} };
    }
    const metrics = Object.entries(call.metrics ?? {}).filter(([name, value]) =>
      this.#isNumber(value, `the metric ${JSON.stringify(name)}`),
    );
    return { arm, outcome, segment, loss, metrics: Object.fromEntries(metrics), retryAfter };
  }

  #isNumber(value: unknown, what: string): boolean {
    const isNumber = typeof value === "number" && Math.abs(value) <= GREATEST;
    if (!isNumber) {
      this.warn(`${what} was left out, because it is no finite number`);
    }
    return isNumber;
  }

  *#yielding(work: Generator, call: Call): Generator {
    try {
      const result = yield* work;
      call.report();
      return result;
    } catch (error) {
      this.endWith(error, call);
      throw error;
    }
  }

  async *#yieldingAsync(work: AsyncGenerator, call: Call): AsyncGenerator {
    try {
      const result = yield* work;
      call.report();
      return result;
    } catch (error) {
      this.endWith(error, call);
      throw error;
    }
  }
}
