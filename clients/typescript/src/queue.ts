import type { TailboundError } from "./error.js";
import { type Http, type Json, pause } from "./http.js";

export const BATCH = 1000;
export const FIRST_PAUSE = 50;
export const LONGEST_PAUSE = 2000;

/** A request is given up after so many errors in a row, if other requests got through after each of them. */
const STRIKES = 3;

/** A 500 often passes, so its request is repeated with pauses, for about half a minute. */
const STRIKES_FOR_A_500 = 20;

export type Send = (bodies: Json[], key: string) => Promise<void>;

/** Neighbours with the same `send` go together. One with its own idempotency `key` goes alone. */
interface Item {
  send: Send;
  body: Json;
  key?: string;
}

/** Sends items in order, each until it is acknowledged or refused. */
export class Queue {
  dropped = 0;
  refused = 0;
  /** Whether its last attempt has to be repeated. */
  isStuck = false;
  readonly #items: Item[] = [];
  #sending = 0;
  #isWorking = false;
  #isClosed = false;

  constructor(
    private readonly http: Http,
    private readonly capacity: number,
  ) {}

  get waiting(): number {
    return this.#items.length + this.#sending;
  }

  add(item: Item): void {
    this.#items.push(item);
    if (this.#items.length > this.capacity || this.#isClosed) {
      this.#items.shift();
      this.dropped++;
      this.http.warn("reports are being dropped, because the queue is full or closed");
    }
    if (!this.#isWorking) {
      this.#isWorking = true;
      queueMicrotask(() => this.#work());
    }
  }

  close(): void {
    this.#isClosed = true;
    this.dropped += this.waiting;
    this.#items.length = this.#sending = 0;
  }

  /** Whether other requests get through. It tries two, since a balancer may alternate with a bad backend. */
  async isSingledOut(error: TailboundError): Promise<boolean> {
    const getsThrough = () =>
      this.http.send("POST", "/losses/batch", "results", { losses: [] }).then(Boolean, () => false);
    return error.mayBeAboutTheRequest && (await getsThrough()) && (await getsThrough());
  }

  async #work(): Promise<void> {
    while (this.#items.length > 0) {
      const [first] = this.#items;
      const goesAlong = (item: Item) => item.send === first.send && !item.key && !first.key;
      const end = this.#items.findIndex((item, place) => place > 0 && (place === BATCH || !goesAlong(item)));
      const items = this.#items.splice(0, end < 0 ? BATCH : end);
      this.#sending = items.length;
      await this.#deliver(items);
      this.#sending = 0;
    }
    this.#isWorking = false;
  }

  async #deliver(items: Item[]): Promise<void> {
    const { send, key = crypto.randomUUID() } = items[0];
    for (let wait = FIRST_PAUSE, strikes = 0; !this.#isClosed; ) {
      try {
        await send(
          items.map((item) => item.body),
          key,
        );
        this.isStuck = false;
        return;
      } catch (thrown) {
        const error = thrown as TailboundError;
        this.http.warn(error.message);
        strikes = !error.isRefusal && (await this.isSingledOut(error)) ? strikes + 1 : 0;
        const isHopeless = strikes >= (error.isServersError ? STRIKES_FOR_A_500 : STRIKES);
        this.isStuck = !(error.isRefusal || isHopeless) && (strikes === 0 || error.isServersError);
        if (items.length > 1 && (error.status === 400 || error.status === 413 || isHopeless)) {
          // One bad item must not take the others with it.
          await this.#deliver(items.slice(0, items.length >> 1));
          return this.#deliver(items.slice(items.length >> 1));
        }
        if (error.isRefusal || isHopeless) {
          this.refused += items.length;
          return;
        }
      }
      if (this.isStuck) {
        await pause(wait);
        wait = Math.min(LONGEST_PAUSE, 2 * wait);
      }
    }
  }
}
