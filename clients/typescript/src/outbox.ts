import { type Http, pause, TailboundError } from "./http.js";

export const BATCH = 1000;
export const FIRST_PAUSE = 50;
export const LONGEST_PAUSE = 2000;

/** A `late` item is a request for decisions whose reply never came. */
export type Item =
  | { kind: "losses"; report: { decisionId: string } }
  | { kind: "observations"; report: object }
  | { kind: "cancel"; id: string }
  | { kind: "late"; request: { count: number }; key: string };

/** Sends reports in order, each until it is acknowledged. */
export class Outbox {
  dropped = 0;
  isSending = false;
  /** Whether its last attempt has to be repeated. */
  isStuck = false;
  isClosed = false;
  readonly #queue: Item[] = [];

  constructor(
    private readonly http: Http,
    private readonly capacity: number,
  ) {}

  add(item: Item): void {
    this.#queue.push(item);
    if (this.#queue.length > this.capacity || this.isClosed) {
      this.#queue.shift();
      this.dropped++;
      this.http.warn("reports are being dropped, because the queue is full or closed");
    }
    if (!this.isSending) {
      this.isSending = true;
      queueMicrotask(() => this.#work());
    }
  }

  async #work(): Promise<void> {
    while (this.#queue.length > 0) {
      const { kind } = this.#queue[0];
      const most = kind === "losses" || kind === "observations" ? BATCH : 1;
      const end = this.#queue.findIndex((item, place) => item.kind !== kind || place === most);
      await this.#deliver(this.#queue.splice(0, end < 0 ? most : end));
    }
    this.isSending = false;
  }

  async #deliver(items: Item[]): Promise<void> {
    const key = crypto.randomUUID();
    for (let wait = FIRST_PAUSE; !this.isClosed; wait = Math.min(LONGEST_PAUSE, 2 * wait)) {
      try {
        await this.#send(items, key);
        this.isStuck = false;
        return;
      } catch (thrown) {
        const error = thrown as TailboundError;
        this.http.warn(error.message);
        this.isStuck = !error.isRefusal;
        if ((error.status === 400 || error.status === 413) && items.length > 1) {
          // One bad item must not take the others with it.
          await this.#deliver(items.slice(0, items.length >> 1));
          return this.#deliver(items.slice(items.length >> 1));
        }
        if (error.isRefusal) {
          break;
        }
      }
      await pause(wait);
    }
    this.dropped += items.length;
  }

  async #send(items: Item[], key: string): Promise<void> {
    const [first] = items;
    const reports = items.map((item) => ("report" in item ? item.report : {}));
    if (first.kind === "observations") {
      await this.http.send("POST", "/observations", "imported", { observations: reports }, key);
    } else if (first.kind === "cancel") {
      await this.http.send("DELETE", `/decisions/${encodeURIComponent(first.id)}`, null);
    } else if (first.kind === "late") {
      for (const { id } of await this.http.decisions(first.request, first.key)) {
        await this.#deliver([{ kind: "cancel", id }]);
      }
    } else {
      const results = await this.http.send("POST", "/losses/batch", "results", { losses: reports });
      if (!Array.isArray(results)) {
        throw new TailboundError("no usable answer");
      }
      for (const { status, detail, decisionId } of results) {
        if (status !== "recorded" && status !== "duplicate") {
          this.http.warn(`a report was not taken: ${detail}`);
          this.dropped++;
        }
        if (status === "invalid") {
          await this.#deliver([{ kind: "cancel", id: decisionId }]);
        }
      }
    }
  }
}
