import { el, svg } from "./dom.js";

/** Each class has a shape and a name as well as a colour. */
export const ARM_CLASSES = {
  optimal: { label: "Best", shape: "M0-9 2.6-3.4 8.6-2.8 4.1 1.4 5.3 7.3 0 4.3-5.3 7.3-4.1 1.4-8.6-2.8-2.6-3.400z" },
  suboptimal: { label: "Within budget", shape: "M-5.5 0a5.5 5.5 0 1 0 11 0 5.5 5.5 0 1 0-11 0" },
  deceiver: { label: "Deceiver", shape: "M0-7.5 7.5 6h-15z" },
  infeasible: { label: "Over budget", shape: "M-5-5h10v10h-10z" },
  unproven: { label: "Too little evidence", shape: "M0-6 6 0 0 6-6 0z" },
};

/** @type {(armClass: ArmClass, attributes?: Attributes) => SVGElement} */
export const marker = (armClass, attributes) =>
  svg("path", { d: ARM_CLASSES[armClass].shape, class: `marker ${armClass}`, ...attributes });

/**
 * @param {ArmClass} armClass
 * @param {boolean} feasible when no arm is within budget, the optimal one is only the least risky
 */
export const classLabel = (armClass, feasible) =>
  armClass === "optimal" && !feasible ? "Least risky" : ARM_CLASSES[armClass].label;

/** @type {(armClass: ArmClass, feasible: boolean) => HTMLElement} */
export const classTag = (armClass, feasible) =>
  el(
    "span",
    { class: "tag" },
    svg("svg", { viewBox: "-10 -10 20 20", width: 18, height: 18, "aria-hidden": "true" }, marker(armClass)),
    classLabel(armClass, feasible),
  );
