/** What one attempt asks for. `triedArms` has the arms of the call's earlier attempts. */
export interface Request {
  segment?: string;
  subject?: string;
  eligibleArms?: readonly string[];
  fallbacks?: number;
  triedArms?: readonly string[];
}

/** It has no `id` if the service did not make it. */
export interface Decision {
  arm: string;
  id?: string;
  safeguard?: string | null;
  fallbacks?: string[];
}

/** The answer to a failover when no other arm has room. */
export const NO_ARM: Decision = { arm: "" };
