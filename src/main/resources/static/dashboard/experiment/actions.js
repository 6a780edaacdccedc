import { experimentPath, messageOf, send } from "../service/api.js";
import { button, el } from "../ui/dom.js";
import { limitInWords } from "./setting-words.js";

/** @typedef {ReturnType<typeof experimentActions>} Actions */

/**
 * The buttons that change where calls go. Each asks first, and they share one line that tells the result.
 * @param {string} key
 * @param {() => void} changed
 */
export function experimentActions(key, changed) {
  const path = experimentPath(key);
  const outcome = el("p", { class: "outcome result", role: "status" });
  /** @param {Api["ExperimentPatch"]} fields */
  const patch = (fields) => send("PATCH", path, fields);

  /**
   * It is read afresh, so that a change does not undo what someone else has just done.
   * @returns {Promise<Api["Experiment"]>}
   */
  const current = () => send("GET", path);

  /** @type {(label: string, question: string, change: () => Promise<unknown>, done: string) => HTMLButtonElement} */
  function action(label, question, change, done) {
    const node = button(label, async () => {
      if (!confirm(question)) {
        return;
      }
      try {
        await change();
        outcome.classList.remove("failed");
        outcome.textContent = done;
      } catch (error) {
        outcome.classList.add("failed");
        outcome.textContent = messageOf(error);
      }
      changed();
    });
    // The title also tells one arm's button from another's when a table is updated.
    node.title = question;
    return node;
  }

  /** @param {string} arm */
  async function leaveOutOfBaseline(arm) {
    const { arms, baseline } = await current();
    const isAnotherLeft = Object.entries(baseline?.weights ?? {}).some(
      ([other, weight]) => other !== arm && weight && arms.includes(other),
    );
    await patch({ baseline: isAnotherLeft ? { weights: { [arm]: null } } : null });
  }

  return {
    outcome,
    /** @type {(arm: string, label?: string) => HTMLButtonElement} */
    pin: (arm, label = `Pin ${arm}`) =>
      action(
        label,
        `Send every call to ${arm} until you unpin it? A pin overrides limits and outages.`,
        () => patch({ pinnedArm: arm }),
        `Pinned ${arm}.`,
      ),
    unpin: () => action("Unpin", "Let Tailbound choose again?", () => patch({ pinnedArm: null }), "No arm is pinned."),
    /** @type {(arm: string, label?: string) => HTMLButtonElement} */
    retire: (arm, label = `Retire ${arm}`) =>
      action(
        label,
        `Send no more calls to ${arm}? It keeps what was learned about it, and you can bring it back.`,
        async () => patch({ arms: (await current()).arms.filter((each) => each !== arm) }),
        `Retired ${arm}.`,
      ),
    /** @param {string} arm */
    bringBack: (arm) =>
      action(
        "Bring back",
        `Let ${arm} get calls again?`,
        async () => patch({ arms: [...new Set([...(await current()).arms, arm])] }),
        `${arm} is back.`,
      ),
    /** @type {(arm: string, label?: string) => HTMLButtonElement} */
    reset: (arm, label = `Reset ${arm}`) =>
      action(
        label,
        `Forget all that was learned about ${arm}? It will be tried again from nothing.`,
        () => send("POST", `${path}/resets`, { arms: [arm] }),
        `Reset ${arm}.`,
      ),
    /** @param {string} arm */
    leaveOutOfBaseline: (arm) =>
      action(
        `Take ${arm} out of the baseline`,
        `Take ${arm} out of the baseline? The comparison with the baseline starts afresh, or ends if no arm is left in it.`,
        () => leaveOutOfBaseline(arm),
        `${arm} is out of the baseline.`,
      ),
    /** @type {(arm: string, limit: NonNullable<Api["Limit"]>) => HTMLButtonElement} */
    liftLimit: (arm, limit) =>
      action(
        `Lift the limit on ${arm}`,
        `Remove the limit on ${arm} (${limitInWords({ ...limit, minShare: null })})? It may then get every call.`,
        () => patch({ limits: { [arm]: { maxInFlight: null, maxRate: null, maxShare: null } } }),
        `The limit on ${arm} is lifted.`,
      ),
    /** @param {string} arm */
    removeMinimum: (arm) =>
      action(
        `Remove the minimum of ${arm}`,
        `Stop keeping a share of the calls for ${arm}?`,
        () => patch({ limits: { [arm]: { minShare: null } } }),
        `${arm} has no minimum.`,
      ),
    failOver: () =>
      action(
        "Let subjects fail over",
        "Move sticky subjects away from an arm while it is down? They return when it heals.",
        () => patch({ stickyFailover: true }),
        "Subjects now fail over.",
      ),
  };
}
