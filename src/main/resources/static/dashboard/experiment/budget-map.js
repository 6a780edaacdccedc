import { riskMap } from "../charts/risk-map.js";
import { card, el, fill } from "../ui/dom.js";
import { field } from "../ui/form.js";
import { whatIf } from "./what-if.js";

/**
 * The minimised mean against the risk under one of the budgets, with a slider to try another.
 * @param {AbortSignal} signal
 * @param {((metric: string, tau: number) => Promise<unknown>) | null} apply null for someone who may not
 */
export function budgetMap(signal, apply) {
  const map = riskMap(signal);
  const metric = el("select");
  const chooser = field("Budget shown", metric);
  const slider = whatIf(() => update(status), apply && ((tau) => apply(metric.value, tau)));
  /** @type {Api["Status"]} */
  let status;
  metric.addEventListener("change", () => {
    slider.reset();
    update(status);
  });

  /** @param {Api["Status"]} next */
  function update(next) {
    status = next;
    const budgets = [{ metric: "loss", tau: status.tau }, ...status.budgets];
    fill(
      metric,
      budgets.map((budget) => el("option", { value: budget.metric }, budget.metric)),
    );
    chooser.hidden = budgets.length === 1;
    const tau = budgets[metric.selectedIndex].tau ?? 0;
    const arms = status.arms
      .filter((arm) => arm.active)
      .flatMap((arm) => {
        const { mean, meanInterval } = figuresOf(arm, status.minimize);
        const { risk, riskInterval } = figuresOf(arm, metric.value);
        const meetsOthers = budgets.every(
          (other) =>
            other.metric === metric.value || (figuresOf(arm, other.metric).risk ?? Infinity) <= (other.tau ?? 0),
        );
        const isUnproven = !arm.class || (!arm.enoughEvidence && arm.ruledOutBy == null);
        const armClass = isUnproven
          ? "unproven"
          : arm.class === "optimal" && status.tiedWith.length > 0
            ? "suboptimal"
            : arm.class;
        return mean == null || risk == null
          ? []
          : [
              {
                ...arm,
                mean,
                meanInterval,
                risk,
                riskInterval,
                meetsOthers,
                class: /** @type {MappedArm["class"]} */ (armClass),
              },
            ];
      });
    /** @param {string} name */
    const unitOf = (name) => (name === "loss" && status.unit ? ` in ${status.unit}` : "");
    const titles = [
      `Mean ${status.minimize}${unitOf(status.minimize)}`,
      `Risk of ${metric.value}${unitOf(metric.value)}`,
    ];
    map.update(arms, slider.update(arms, tau, status.minimize), titles);
  }

  const hint = "The best arm is the leftmost one under the line. Bars are 90% intervals.";
  return { node: card("Mean against risk", hint, chooser, map.node, slider.node), update };
}

/** @type {(arm: Api["ArmStatus"], metric: string) => Pick<Api["MetricStatus"], "mean" | "meanInterval" | "risk" | "riskInterval">} */
const figuresOf = (arm, metric) => (metric === "loss" ? arm : arm.metrics[metric]);
