import "uplot";
import type { components } from "../../../target/dashboard-types/api";

declare global {
  /** The contract's schemas, so that the dashboard cannot use a field that the API lacks. */
  type Api = components["schemas"];
  type ArmClass = Api["InstanceArm"]["class"] | "unproven";
  type MappedArm = { key: string; mean: number; risk: number; class: ArmClass } & Partial<Pick<Api["ArmStatus"], "meanInterval" | "riskInterval" | "decisions">>;

  /** The signal ends when the user leaves the page. */
  type Page = (visit: { id: string; part?: string; isAdmin: boolean; signal: AbortSignal }) => HTMLElement;

  type Attributes = Record<string, string | number | boolean | null | undefined>;
  type Leaf = Node | string | false | null | undefined;
  type Child = Leaf | Leaf[];
}
