import type { TailboundError } from "./error.js";
import { type Http, type Json, pause } from "./http.js";
import { fetchDecisions, type Outbox } from "./outbox.js";
import { BATCH, FIRST_PAUSE, LONGEST_PAUSE } from "./queue.js";
import { type Decision, NO_ARM, type Request } from "./values.js";

const MISSES = 3;
const MOST_FALLBACKS = 20_000;

/** `answer` is gone once its caller has stopped waiting. */
interface Waiter {
  answer?: (decision?: Decision) => void;
}

/** Fetches one experiment's decisions. Like requests that wait together go as one, and after a few misses none goes. */
export class Decider {
  readonly #lanes = new Map<string, Waiter[]>();
  #misses = 0;
  #isLooking = false;
  #isClosed = false;

  constructor(
    private readonly http: Http,
    private readonly outbox: Outbox,
    private readonly deadline: number,
  ) {}

  get isBusy(): boolean {
    return this.#lanes.size > 0;
  }

  /** False while the service is taken to be away. */
  get isAsking(): boolean {
    return this.#misses < MISSES && !this.#isClosed;
  }

  close(): void {
    this.#isClosed = true;
  }

  /** Gives nothing if no decision comes in time. */
  ask(request: Request, wait: number): Promise<Decision | undefined> {
    return new Promise((resolve) => {
      const timer = setTimeout(() => {
        this.http.warn("no decision came within the deadline, so arms are chosen locally meanwhile");
        this.#miss();
        waiter.answer?.();
      }, wait);
      const waiter: Waiter = {
        answer: (decision) => {
          clearTimeout(timer);
          waiter.answer = undefined;
          resolve(decision);
        },
      };
      const name = JSON.stringify(request);
      const lane = this.#lanes.get(name);
      if (lane) {
        lane.push(waiter);
      } else {
        const waiters = [waiter];
        this.#lanes.set(name, waiters);
        queueMicrotask(() => this.#work(name, request, waiters));
      }
    });
  }

  async #work(name: string, request: Request, lane: Waiter[]): Promise<void> {
    const most = Math.min(BATCH, Math.floor(MOST_FALLBACKS / (request.fallbacks || 1)));
    while (lane.length > 0) {
      const waiters = lane.splice(0, most).filter((waiter) => waiter.answer);
      if (waiters.length > 0) {
        await this.#fetch({ ...request, count: waiters.length }, waiters);
      }
    }
    this.#lanes.delete(name);
  }

  async #fetch(request: Json, waiters: Waiter[]): Promise<void> {
    const key = crypto.randomUUID();
    const made = await fetchDecisions(this.http, request, key).catch((error: TailboundError) => {
      this.http.warn(error.message);
      if (error.mayHaveWorked) {
        this.outbox.cancelUnanswered(request, key);
      }
      // A request that is wrong in itself says nothing of the others.
      if (error.status !== 400 && error.status !== 409) {
        this.#miss();
      }
      return undefined;
    });
    waiters.forEach(({ answer }, place) => {
      const decision = made && (made[place] ?? NO_ARM);
      if (answer) {
        this.#misses = decision ? 0 : this.#misses;
        answer(decision);
      } else {
        this.outbox.cancel(decision?.id);
      }
    });
  }

  #miss(): void {
    if (++this.#misses >= MISSES && !this.#isLooking) {
      this.#lookForReturn();
    }
  }

  /** After a return, one miss is enough to give up on the service again. */
  async #lookForReturn(): Promise<void> {
    this.#isLooking = true;
    for (let wait = FIRST_PAUSE; this.#misses >= MISSES && !this.#isClosed; wait = Math.min(LONGEST_PAUSE, 2 * wait)) {
      await pause(wait);
      const start = performance.now();
      const answers =
        !this.isBusy && !this.outbox.reports.isStuck && (await this.http.send("GET", "", "arms").catch(() => false));
      if (answers && performance.now() - start <= this.deadline) {
        this.#misses = MISSES - 1;
      }
    }
    this.#isLooking = false;
  }
}
