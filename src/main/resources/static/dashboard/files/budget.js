/** How far above the least risk the suggested budget lies, as a share of that arm's way from its mean to its risk. */
const HEADROOM = 0.4;

/**
 * The samples must be descending. The one on the tail's boundary counts in part.
 * @type {(arm: Api["SimulatedArm"], alpha: number) => Api["ArmPreview"]}
 */
export function profileOf({ key, samples }, alpha) {
  const losses = samples ?? [];
  const tail = losses.length * (1 - (alpha >= 0 && alpha < 1 ? alpha : 0.95));
  return {
    key,
    count: losses.length,
    mean: losses.reduce((sum, loss) => sum + loss, 0) / losses.length,
    risk: losses.reduce((sum, loss, rank) => sum + loss * Math.max(0, Math.min(1, tail - rank)), 0) / tail,
  };
}

/** @type {(samples: Api["Samples"]) => Api["SimulatedArm"][]} */
export const descending = ({ arms }) =>
  arms.map(({ key, samples }) => ({ key, samples: samples?.toSorted((a, b) => b - a) }));

/**
 * A round budget that leaves the safest arm some room.
 * @param {Api["ArmPreview"][]} profiles
 */
export function suggestedBudget(profiles) {
  const [safest] = profiles.toSorted((a, b) => a.risk - b.risk);
  const suggested = safest.risk + HEADROOM * (safest.risk - safest.mean || Math.abs(safest.risk));
  return (
    [2, 3, 6]
      .map((digits) => Number(suggested.toPrecision(digits)))
      .find((tau) => Math.abs(tau - suggested) <= (suggested - safest.risk) / 4) ?? suggested
  );
}
