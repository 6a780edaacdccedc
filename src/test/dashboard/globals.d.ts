import "uplot";
import type { components } from "../../../target/dashboard-types/api";

declare global {
  /** The contract's schemas, so that the dashboard cannot use a field that the API lacks. */
  type Api = components["schemas"];
  type ArmClass = Api["InstanceArm"]["class"] | "unproven";
  type MappedArm = { key: string; mean: number; risk: number; class: ArmClass } & Partial<Pick<Api["ArmStatus"], "meanInterval" | "riskInterval" | "decisions">>;

  /** The signal ends when the user leaves the page. */
  type Page = (visit: { id: string; part?: string; query: URLSearchParams; isAdmin: boolean; signal: AbortSignal }) => HTMLElement;

  /** The path is the experiment's in the API, and the address is the page's. Only an admin has actions, and not for a segment. */
  type ExperimentVisit = {
    key: string;
    path: string;
    address: string;
    segment?: string;
    query: URLSearchParams;
    isAdmin: boolean;
    signal: AbortSignal;
    actions: import("../../main/resources/static/dashboard/experiment/actions.js").Actions | null;
    changed: () => void;
  };

  /** `update` is called when the experiment or its status has changed, and `poll` after every look at them. */
  type Tab = (visit: ExperimentVisit) => {
    inVerdict?: Leaf[];
    nodes: Leaf[];
    update: (experiment: Api["Experiment"], status: Api["Status"]) => Promise<void>;
    poll?: (experiment: Api["Experiment"], status: Api["Status"]) => void;
  };

  /** It resolves to the message. */
  type SendPatch = (fields: Api["ExperimentPatch"], message: string) => Promise<string>;
  type SettingsCard = { node: HTMLElement; follow: (experiment: Api["Experiment"]) => void };

  type Attributes = Record<string, string | number | boolean | null | undefined>;
  type Leaf = Node | string | false | null | undefined;
  type Child = Leaf | Leaf[];
}
