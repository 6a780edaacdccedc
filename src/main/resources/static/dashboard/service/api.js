const READ_TIMEOUT_MS = 10_000;

/** A refusal, or no answer at all (status 0). The message is fit to show. */
export class ApiError extends Error {
  /**
   * @param {number} status
   * @param {string} message
   * @param {string} [pointer] the field at fault
   * @param {Partial<Api["Problem"]>} [problem] the whole reply, which has what is known of a file that was refused
   */
  constructor(status, message, pointer, problem = {}) {
    super(message);
    this.status = status;
    this.pointer = pointer;
    this.problem = problem;
  }
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/** The API key lasts as long as the tab, and never appears in an address. */
export const credential = {
  get: () => sessionStorage.getItem("tailbound.key"),
  /** @param {string | null} key */
  set: (key) => (key ? sessionStorage.setItem("tailbound.key", key) : sessionStorage.removeItem("tailbound.key")),
};

/** @param {string} key */
export const experimentPath = (key) => `v1/experiments/${encodeURIComponent(key)}`;

/**
 * Paths are relative, so that the dashboard also works under a prefix.
 * @param {string} path
 * @param {RequestInit} options
 */
export async function request(path, options) {
  const headers = new Headers(options.headers);
  const key = credential.get();
  if (key) {
    headers.set("Authorization", `Bearer ${key}`);
  }
  const response = await fetch(path, { ...options, headers, cache: "no-store" }).catch(() => {
    throw new ApiError(0, "The service does not answer.");
  });
  if (response.ok || response.status === 304) {
    return response;
  }
  if (response.status === 401 && path !== "v1/access") {
    dispatchEvent(new Event("tailbound:unauthenticated"));
  }
  /** @type {Partial<Api["Problem"]>} */
  const problem = await response.json().catch(() => ({}));
  const message = problem.detail ?? `The service answered with status ${response.status}.`;
  throw new ApiError(response.status, message, problem.errors?.[0]?.pointer, problem);
}

/**
 * Returns a function that reads the path. While the ETag stays the same, it gives the very same object.
 * @param {string} path
 * @param {AbortSignal} signal
 * @returns {() => Promise<any>}
 */
export function reader(path, signal) {
  /** @type {{etag: string | null, body: unknown} | undefined} */
  let last;
  return async () => {
    const response = await request(path, {
      headers: last?.etag ? { "If-None-Match": last.etag } : {},
      signal: AbortSignal.any([signal, AbortSignal.timeout(READ_TIMEOUT_MS)]),
    });
    if (response.status !== 304) {
      last = { body: await response.json(), etag: response.headers.get("ETag") };
    }
    return last?.body;
  };
}

/** @type {(path: string, signal: AbortSignal) => Promise<any>} */
export const get = (path, signal) => reader(path, signal)();

/**
 * A file goes byte for byte, so that the service works out its format. Anything else goes as JSON.
 * @param {string} method
 * @param {string} path
 * @param {object} [body]
 * @returns {Promise<any>}
 */
export async function send(method, path, body) {
  const isFile = body instanceof Blob;
  const response = await request(path, {
    method,
    headers: { "Content-Type": isFile ? "application/octet-stream" : "application/json" },
    body: isFile ? body : JSON.stringify(body),
  });
  return response.status === 204 ? null : response.json();
}
