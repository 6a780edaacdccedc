import { type Ending, OpenCall } from "./call.js";
import type { Link } from "./link.js";
import type { LocalChoice } from "./local.js";
import { type Decision, NO_ARM, type Request } from "./values.js";

/** Finds an arm for each attempt of one call. Each is a decision of its own, so that it counts against limits and load. */
export class Attempts {
  readonly #tried: string[] = [];
  #offered?: string[];
  /** The attempts share one deadline. Once nearly all of it is spent, the service is not asked again. */
  #waitLeft: number;

  constructor(
    private readonly link: Link,
    private readonly local: LocalChoice,
    private readonly request: Request,
    private readonly deadline: number,
    private readonly end: Ending,
  ) {
    this.#waitLeft = deadline;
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
    const decision = this.#waitLeft >= this.deadline / 10 ? await this.link.decide(request, this.#waitLeft) : undefined;
    this.#waitLeft -= performance.now() - start;
    return decision;
  }
}
