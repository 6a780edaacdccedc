/** The 15 arms of section 6 of Chang, Zhu and Tan, arXiv:2011.08046. */
const MEANS = [0.1, 0.2, 0.23, 0.27, 0.32, 0.32, 0.34, 0.41, 0.43, 0.54, 0.55, 0.56, 0.67, 0.71, 0.79];
const LARGE = [0.045, 0.144, 0.248, 0.339, 0.243, 0.172, 0.039, 0.144, 0.244, 0.353, 0.244, 0.146, 0.056, 0.149, 0.285];
const SMALL = [
  0.0321, 0.0332, 0.0355, 0.0464, 0.0375, 0.0486, 0.0397, 0.0398, 0.0387, 0.0378, 0.0567, 0.0456, 0.0345, 0.0334,
  0.0323,
];

/** @type {(label: string, variances: number[], tau: number) => {label: string, arms: Api["SimulatedArm"][], tau: number}} */
const instance = (label, variances, tau) => ({
  label,
  tau,
  arms: MEANS.map((mean, arm) => ({ key: `arm ${arm + 1}`, mean, stdDev: Math.sqrt(variances[arm]) })),
});

export const PAPER_INSTANCES = [
  instance("The paper: large variances, feasible", LARGE, 4.6),
  instance("The paper: small variances, feasible", SMALL, 4.6),
  instance("The paper: large variances, infeasible", LARGE, 2),
  instance("The paper: small variances, infeasible", SMALL, 2),
];
