import { el, emptyState, fill } from "../ui/dom.js";
import { ApiError, messageOf } from "./api.js";

const STALE_AFTER_MS = 8000;

/**
 * Keeps content up to date until the visit ends, and stands in for it while it is loading, missing or stale.
 * @param {HTMLElement} content hidden until the first update
 * @param {() => Promise<unknown>} update resolves to false once nothing more can change
 * @param {AbortSignal} signal
 * @param {(error: unknown) => Child} [remedyFor] a control that mends this failure, if there is one
 */
export function live(content, update, signal, intervalMs = 2000, remedyFor = () => null) {
  const placeholder = el("div", {}, el("p", { class: "loading", role: "status" }, "Loading…"));
  const staleNotice = el("p", { class: "notice stale", role: "alert", hidden: true });
  content.hidden = true;
  /** @type {Date | undefined} */
  let updatedAt;
  let finished = false;
  let wake = () => {};
  let wanted = false;

  /** @param {string} cause */
  function markStale(cause) {
    if (updatedAt) {
      fill(staleNotice, `Stale: this is the data of ${updatedAt.toLocaleTimeString()}. ${cause} Retrying…`);
      staleNotice.hidden = false;
    }
  }

  /** @param {unknown} error */
  function showFailure(error) {
    const message = messageOf(error);
    const remedy = remedyFor(error);
    if (updatedAt && !remedy && !(error instanceof ApiError && error.status === 404)) {
      markStale(message);
    } else if (!placeholder.textContent?.startsWith(message) || placeholder.hidden) {
      updatedAt = undefined;
      placeholder.replaceChildren(emptyState(message, remedy, el("a", { href: "#/" }, "See all experiments")));
      placeholder.hidden = false;
      content.hidden = staleNotice.hidden = true;
    }
  }

  async function poll() {
    const slow = setTimeout(markStale, STALE_AFTER_MS - intervalMs, "The service is slow to answer.");
    try {
      finished = (await update()) === false;
      updatedAt = new Date();
      placeholder.hidden = staleNotice.hidden = true;
      content.hidden = false;
    } catch (error) {
      showFailure(error);
    } finally {
      clearTimeout(slow);
    }
  }

  async function run() {
    while (!signal.aborted && !finished) {
      wanted = false;
      if (!document.hidden || !updatedAt) {
        await poll();
      }
      await new Promise((resolve) => {
        wake = () => resolve(null);
        setTimeout(wake, wanted ? 0 : intervalMs);
      });
    }
  }

  function refresh() {
    wanted = true;
    wake();
  }

  document.addEventListener("visibilitychange", refresh, { signal });
  run();
  return { node: el("div", {}, staleNotice, placeholder, content), refresh };
}
