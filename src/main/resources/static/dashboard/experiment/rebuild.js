import { ApiError, experimentPath, send } from "../service/api.js";
import { form } from "../ui/form.js";

/** @param {unknown} error */
export const isDamage = (error) =>
  error instanceof ApiError && error.problem.type === "urn:tailbound:problem:state-damaged";

/** @type {(key: string, rebuilt: () => void) => HTMLElement} */
export const rebuildForm = (key, rebuilt) =>
  form("Rebuild from the log", async () => {
    if (confirm(`Learn ${key} again from its log? Its imports, observations and lift will be lost.`)) {
      await send("POST", `${experimentPath(key)}/rebuilds`);
      rebuilt();
    }
  });
