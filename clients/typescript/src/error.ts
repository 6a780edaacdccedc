/** The service did not take a request. `status` is missing unless the service itself answered. */
export class TailboundError extends Error {
  override name = "TailboundError";
  /** Whoever gave it. It is 0 without an answer. */
  private readonly anyStatus: number;
  private readonly wasSent: boolean;

  constructor(
    message: string,
    readonly status?: number,
    details: { anyStatus?: number; wasSent?: boolean; cause?: unknown } = {},
  ) {
    super(message, "cause" in details ? { cause: details.cause } : {});
    this.anyStatus = details.anyStatus ?? status ?? 0;
    this.wasSent = details.wasSent ?? true;
  }

  /** Whether sending the same again cannot help. A key that is refused now may be good after a rotation. */
  get isRefusal(): boolean {
    const { status = 0 } = this;
    return status >= 400 && status < 500 && ![401, 403, 408, 429].includes(status);
  }

  get mayHaveWorked(): boolean {
    return this.wasSent && !(this.anyStatus >= 300 && this.anyStatus < 500);
  }

  get isServersError(): boolean {
    return this.anyStatus === 500;
  }

  /** Whether the answer, which may be a gateway's, could be meant for this one request. */
  get mayBeAboutTheRequest(): boolean {
    return this.anyStatus >= 300 && this.anyStatus < 502 && ![401, 408, 429].includes(this.anyStatus);
  }
}
