import type { Link } from "./link.js";
import type { Report, Stats } from "./types.js";
import { type Decision, NO_ARM, type Request } from "./values.js";

/** Stands in for the service in users' tests. It gives the first of `arms` that the call may use. */
export class OfflineLink implements Link {
  readonly reports: Report[] = [];
  readonly isIdle = true;
  readonly lostReports = 0;

  constructor(private readonly arms: readonly string[]) {}

  decide({ eligibleArms = this.arms, triedArms = [] }: Request): Decision {
    const arm = [...this.arms, ...eligibleArms].find(
      (each) => eligibleArms.includes(each) && !triedArms.includes(each),
    );
    return arm === undefined ? NO_ARM : { arm, id: "offline" };
  }

  send(report: Report): void {
    this.reports.push(report);
  }

  async check(): Promise<void> {}

  stats(): Omit<Stats, "localChoices"> {
    return { reachable: true, waiting: 0, dropped: 0, refused: 0 };
  }

  close(): void {}
}
