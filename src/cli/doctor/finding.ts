export interface Finding {
  name: string;
  /** After a "failure", apps do not run. A check is "skipped" when it depends on one that failed. */
  status: "ok" | "warning" | "failure" | "skipped";
  detail: string;
  fix?: string;
}
