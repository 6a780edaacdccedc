import { settingsOf } from "../experiment/figures.js";
import { adminControls } from "../settings/controls.js";
import { card, el, fill } from "../ui/dom.js";

/** @type {Tab} */
export function settingsTab({ key, isAdmin, changed }) {
  const settings = el("dl", { class: "settings" });
  const controls = isAdmin ? adminControls(key, changed) : null;
  return {
    nodes: [card("Settings", !isAdmin && "Changing them needs an admin key.", settings), controls?.node],
    async update(experiment) {
      fill(settings, settingsOf(experiment));
      controls?.update(experiment);
    },
  };
}
