import { type Decision, NO_ARM, type Request } from "./values.js";

const LATEST = 100;
const MOST_KEPT = 10_000;
const FAILURES = 3;
const AVOIDED_FOR = 5;

/** Chooses as the service lately did, while it cannot be asked. */
export class LocalChoice {
  choices = 0;
  readonly #latest = new Map<string | undefined, string[]>();
  readonly #lastOfSubject = new Map<string | undefined, string>();
  readonly #failures = new Map<string, number>();
  readonly #avoidedUntil = new Map<string, number>();

  constructor(private readonly fallback: readonly string[]) {}

  noteDecision({ segment, subject }: Request, arm: string): void {
    keep(this.#latest, segment, [...(this.#latest.get(segment) ?? []).slice(1 - LATEST), arm]);
    if (subject) {
      keep(this.#lastOfSubject, subject, arm);
    }
  }

  noteOutcome(arm: string, failed: boolean, retryAfter?: number): void {
    const failures = failed ? (this.#failures.get(arm) ?? 0) + 1 : 0;
    keep(this.#failures, arm, failures);
    if (retryAfter !== undefined || failures >= FAILURES) {
      keep(this.#avoidedUntil, arm, performance.now() + 1000 * (retryAfter ?? AVOIDED_FOR));
    }
  }

  /** `offered` has the fallbacks of the call's first decision, which knew the limits. */
  choose(request: Request, offered?: string[]): Decision {
    const arm = offered ? offered.find((each) => !request.triedArms?.includes(each)) : this.#likeTheService(request);
    this.choices += arm === undefined ? 0 : 1;
    return arm === undefined ? NO_ARM : { arm };
  }

  #likeTheService({ segment, subject, eligibleArms, triedArms: tried = [] }: Request): string | undefined {
    const latest = this.#latest.get(segment) ?? [];
    const allowed = [...new Set([...this.fallback, ...latest, ...(eligibleArms ?? [])])].filter(
      (arm) => !tried.includes(arm) && (eligibleArms?.includes(arm) ?? true),
    );
    const working = allowed.filter((arm) => (this.#avoidedUntil.get(arm) ?? 0) <= performance.now());
    const fit = working.length > 0 ? working : allowed;
    const last = this.#lastOfSubject.get(subject);
    const split = latest.filter((arm) => fit.includes(arm));
    const arm =
      last !== undefined && fit.includes(last) ? last : (split[Math.floor(Math.random() * split.length)] ?? fit[0]);
    if (subject && tried.length === 0) {
      keep(this.#lastOfSubject, subject, arm);
    }
    return arm;
  }
}

function keep<K, V>(latest: Map<K, V>, key: K, value: V): void {
  latest.delete(key);
  latest.set(key, value);
  if (latest.size > MOST_KEPT) {
    latest.delete(latest.keys().next().value as K);
  }
}
