import { TailboundError } from "./error.js";
import type { TailboundOptions } from "./types.js";
import type { Warn } from "./warnings.js";

const TIMEOUT = 5000;

/** A gateway that asks for a longer wait is tried again after this one. */
const LONGEST_WAIT = 300_000;

export type Json = Record<string, unknown>;

/** What all of a client's experiments share. */
export interface Server extends Pick<TailboundOptions, "apiKey" | "fetch"> {
  url: string;
  isAnswering: boolean;
}

/** Requests about one experiment. */
export class Http {
  readonly #server: Server;
  readonly #url: string;
  readonly #closing = new Set<AbortController>();
  #quietUntil = 0;

  constructor(
    server: Server,
    key: string,
    readonly warn: Warn,
  ) {
    this.#server = server;
    this.#url = `${server.url.replace(/\/$/, "")}/v1/experiments/${encodeURIComponent(key)}`;
  }

  get isAnswering(): boolean {
    return this.#server.isAnswering;
  }

  /** The reply must have the field `expect`, which tells it from a stranger's. Without one, it must be a 204. */
  async send(method: string, path: string, expect: string | null, body?: object, key?: string): Promise<Json> {
    const control = new AbortController();
    const timer = setTimeout(() => control.abort(), TIMEOUT);
    this.#closing.add(control);
    try {
      if (performance.now() < this.#quietUntil) {
        throw new TailboundError("a gateway has asked for a wait, with Retry-After", undefined, { wasSent: false });
      }
      const response = await (this.#server.fetch ?? fetch)(this.#url + path, {
        method,
        headers: { ...(await this.#headers(control.signal)), ...(key && { "Idempotency-Key": key }) },
        body: body && JSON.stringify(body),
        signal: control.signal,
        redirect: "manual",
      });
      const reply = await this.#read(response, expect);
      this.#server.isAnswering = true;
      return reply;
    } catch (cause) {
      const error =
        cause instanceof TailboundError
          ? cause
          : new TailboundError(`no usable answer (${describe(cause)})`, undefined, { cause });
      this.#server.isAnswering = error.isRefusal;
      throw error;
    } finally {
      clearTimeout(timer);
      this.#closing.delete(control);
    }
  }

  hangUp(): void {
    for (const control of this.#closing) {
      control.abort();
    }
  }

  async #headers(signal: AbortSignal): Promise<Record<string, string>> {
    const { apiKey } = this.#server;
    try {
      const key = typeof apiKey === "function" ? await Promise.race([apiKey(), rejectedBy(signal)]) : apiKey;
      return { "Content-Type": "application/json", ...(key && { Authorization: `Bearer ${key.trim()}` }) };
    } catch (cause) {
      throw new TailboundError(`apiKey gave no key (${describe(cause)})`, undefined, { wasSent: false, cause });
    }
  }

  async #read(response: Response, expect: string | null): Promise<Json> {
    const text = await response.text();
    const reply = text.startsWith("{") ? JSON.parse(text) : {};
    if (!response.ok) {
      // An ingress can answer 404 during a deploy, and that will pass.
      const isOwn = response.status === 413 || String(reply.type).startsWith("urn:tailbound:");
      const wait = isOwn ? 0 : millisIn(response.headers.get("Retry-After") ?? "");
      if (wait > 0) {
        this.#quietUntil = performance.now() + Math.min(LONGEST_WAIT, wait);
      }
      const message = `${response.status} ${reply.detail ?? response.statusText}`;
      throw new TailboundError(message, isOwn ? response.status : undefined, { anyStatus: response.status });
    }
    if (expect === null ? response.status !== 204 : !(expect in reply)) {
      throw new TailboundError("no usable answer");
    }
    return reply;
  }
}

/** The header has either seconds or a date. */
function millisIn(retryAfter: string): number {
  return /^[\d.]+$/.test(retryAfter) ? 1000 * Number(retryAfter) : Date.parse(retryAfter) - Date.now();
}

/** `fetch` keeps the reason, such as a bad certificate, in the cause. Its own message could quote the key. */
function describe(error: unknown): string {
  const { name, cause } = Object(error);
  return String(cause?.code ?? cause?.name ?? name);
}

const rejectedBy = (signal: AbortSignal): Promise<never> =>
  new Promise((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)));

/** A wait that does not keep Node from exiting. */
export const pause = (millis: number): Promise<void> =>
  new Promise((resolve) => (setTimeout(resolve, millis) as { unref?: () => void }).unref?.());
