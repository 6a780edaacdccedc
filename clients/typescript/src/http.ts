const TIMEOUT = 5000;
const MOST_WARNINGS = 100;

/** The service did not take a request. `status` is missing if it gave no answer that makes sense. */
export class TailboundError extends Error {
  override name = "TailboundError";

  constructor(
    message: string,
    readonly status?: number,
  ) {
    super(message);
  }

  /** Whether sending the same again cannot help. */
  get isRefusal(): boolean {
    return this.status !== undefined && this.status >= 400 && this.status < 500 && ![408, 429].includes(this.status);
  }
}

export interface Decision {
  id: string;
  arm: string;
  safeguard?: string | null;
  fallbacks?: string[];
}

/** Requests under one experiment's URL. */
export class Http {
  readonly #warned = new Set<string>();
  readonly #closing = new Set<AbortController>();

  constructor(
    private readonly url: string,
    private readonly apiKey: string | undefined,
    private readonly log: (message: string) => void,
  ) {}

  /** Gives the reply's field `expect`, which also tells it from a stranger's. Without one, it expects a 204. */
  async send(method: string, path: string, expect: string | null, body?: object, key?: string): Promise<unknown> {
    const control = new AbortController();
    const timer = setTimeout(() => control.abort(), TIMEOUT);
    this.#closing.add(control);
    try {
      const response = await fetch(this.url + path, {
        method,
        headers: {
          "Content-Type": "application/json",
          ...(this.apiKey && { Authorization: `Bearer ${this.apiKey.trim()}` }),
          ...(key && { "Idempotency-Key": key }),
        },
        body: body && JSON.stringify(body),
        signal: control.signal,
        redirect: "manual",
      });
      const text = await response.text();
      const reply = text.startsWith("{") ? JSON.parse(text) : {};
      if (!response.ok) {
        // An ingress can answer 404 during a deploy, and that will pass.
        const isOwn = response.status === 413 || String(reply.type).startsWith("urn:tailbound:");
        throw new TailboundError(
          `${response.status} ${reply.detail ?? response.statusText}`,
          isOwn ? response.status : undefined,
        );
      }
      if (expect === null ? response.status !== 204 : !(expect in reply)) {
        throw new TailboundError("no usable answer");
      }
      return expect && reply[expect];
    } catch (error) {
      throw error instanceof TailboundError ? error : new TailboundError(`no usable answer (${(error as Error).name})`);
    } finally {
      clearTimeout(timer);
      this.#closing.delete(control);
    }
  }

  async decisions(request: { count: number }, key: string): Promise<Decision[]> {
    const made = await this.send("POST", "/decisions/batch", "decisions", request, key);
    if (
      !Array.isArray(made) ||
      made.length !== request.count ||
      !made.every((each) => typeof each?.id === "string" && typeof each.arm === "string")
    ) {
      throw new TailboundError("no usable answer");
    }
    return made;
  }

  /** Each message is logged once. */
  warn(message: string): void {
    if (!this.#warned.has(message) && this.#warned.size < MOST_WARNINGS) {
      this.#warned.add(message);
      try {
        this.log(`Tailbound, at ${new URL(this.url).pathname}: ${message}`);
      } catch {
        // A logger that throws must not end the program from a timer.
      }
    }
  }

  hangUp(): void {
    for (const control of this.#closing) {
      control.abort();
    }
  }
}

/** A wait that does not keep Node from exiting. */
export const pause = (millis: number): Promise<void> =>
  new Promise((resolve) => (setTimeout(resolve, millis) as { unref?: () => void }).unref?.());
