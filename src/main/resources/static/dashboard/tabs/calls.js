import { latestDecisions } from "../experiment/latest-decisions.js";
import { snippetCard } from "../experiment/snippets.js";
import { request } from "../service/api.js";
import { el, fill } from "../ui/dom.js";
import { form } from "../ui/form.js";
import { count } from "../ui/format.js";

/**
 * How to call the experiment, and whether the calls arrive.
 * @type {Tab}
 */
export function callsTab(visit) {
  const arrivals = el("div", { class: "actions arrivals", role: "status" });
  const snippets = snippetCard();
  const latest = latestDecisions(visit);
  latest.node.append(logDownload(visit));

  return {
    inVerdict: [arrivals],
    nodes: [snippets.node, latest.node],
    async update(experiment, status) {
      await latest.update(status);
      snippets.update(experiment);
      fill(
        arrivals,
        arrival(status.decisions, "Decisions asked for", "Waiting for the first decision"),
        arrival(status.losses - status.timedOut, "Losses reported", "Waiting for the first loss"),
      );
    },
  };
}

/** @type {(sum: number, label: string, awaited: string) => HTMLElement} */
const arrival = (sum, label, awaited) =>
  el("span", { class: sum ? "badge good" : "badge" }, sum ? `✓ ${label}: ${count(sum)}` : `… ${awaited}`);

/**
 * A plain link could not carry the API key.
 * @param {ExperimentVisit} visit
 */
const logDownload = ({ key, path }) =>
  form("Download the log as CSV", async () => {
    const response = await request(`${path}/decisions`, { headers: { Accept: "text/csv" } });
    const href = URL.createObjectURL(await response.blob());
    el("a", { href, download: `${key}.csv` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
