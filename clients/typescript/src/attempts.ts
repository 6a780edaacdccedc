import { type Ending, OpenCall } from "./call.js";
import type { Link } from "./link.js";
import type { LocalChoice } from "./local.js";
import { type Decision, NO_ARM, type Request } from "./values.js";

/** Finds an arm for each attempt of one call. Each is a decision of its own, so that it counts against limits and load. */
export class Attempts {
  readonly #tried: string[] = [];
  #offered?: string[];
  #patience: number;

  constructor(
    private readonly link: Link,
    private readonly local: LocalChoice,
    private readonly request: Request,
    deadline: number,
    private readonly end: Ending,
  ) {
    // A call that has waited out the deadline does not ask the service again. A timer may end a little early.
    this.#patience = 0.9 * deadline;
  }

  async first(): Promise<OpenCall> {
    const decision = await this.#decide(this.request);
    if (decision && decision.safeguard !== "probe") {
      this.local.noteDecision(this.request, decision.arm);
    }
    this.#offered = decision?.fallbacks;
    return new OpenCall(decision ?? this.local.choose(this.request), this.request.segment, this.end);
  }

  /** The attempt after this arm has failed, if there may be one. */
  async after(failed: string): Promise<OpenCall | undefined> {
    if (this.#tried.push(failed) > (this.request.fallbacks ?? 0)) {
      return undefined;
    }
    const request = { ...this.request, fallbacks: undefined, triedArms: [...this.#tried] };
    const decision = (await this.#decide(request)) ?? this.local.choose(request, this.#offered);
    return decision === NO_ARM ? undefined : new OpenCall(decision, request.segment, this.end);
  }

  async #decide(request: Request): Promise<Decision | undefined> {
    const start = performance.now();
    const decision = this.#patience > 0 ? await this.link.decide(request) : undefined;
    this.#patience -= performance.now() - start;
    return decision;
  }
}
