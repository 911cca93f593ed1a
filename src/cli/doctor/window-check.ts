import { once } from "node:events";
import { fileURLToPath } from "node:url";
import type { Diagnostics, Finding } from "../../systems/diagnostics.js";
import { startTethered } from "../../systems/tools.js";
import { describeExit } from "../processes.js";
import type { StageResult } from "./window-check-app.js";

const TIMEOUT_SECONDS = 30;

type Fixes = Partial<Record<StageResult["stage"], string>>;

function toFinding({ stage, passed, detail }: StageResult, fixes: Fixes): Finding {
  if (passed) return { name: stage, status: "ok", detail };
  // Mullion's errors give the cause in their first sentence, and then the remedy.
  const [, cause = detail, remedy = fixes[stage]] = /^(.*?\.) ([A-Z].*)$/s.exec(detail) ?? [];
  return { name: stage, status: "failure", detail: cause, fix: stage === "Window" ? fixes.Window : remedy };
}

/** Opens a real window, and tells how far that got. */
export async function tryWindow(diagnostics: Diagnostics): Promise<Finding[]> {
  const fixes: Fixes = { ...diagnostics.fixes, Features: undefined };
  const script = fileURLToPath(new URL("window-check-app.js", import.meta.url));
  const probe = startTethered(process.execPath, [script], { cwd: ".", stdio: ["ignore", "pipe", "pipe"] });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    probe.child[name]?.setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  let ending: string | undefined;
  const timer = setTimeout(() => {
    ending = `gave no answer in ${TIMEOUT_SECONDS} s`;
    probe.kill();
  }, TIMEOUT_SECONDS * 1000);
  const [exit] = await Promise.all([probe.exited, probe.child.stdout && once(probe.child.stdout, "close")]).finally(
    () => clearTimeout(timer),
  );

  const lines = output.stdout.split("\n").filter((line) => line.startsWith('{"stage"'));
  const results: StageResult[] = lines.map((line) => JSON.parse(line));
  const hasFailed = results.some(({ passed }) => !passed);
  return (Object.keys(fixes) as StageResult["stage"][]).map((name, index) => {
    const result = results[index];
    if (result) return toFinding(result, fixes);
    if (hasFailed || index > results.length) return { name, status: "skipped", detail: "not tried" };
    const lastWords = output.stderr.trim().split("\n").slice(-3).join(" ");
    const detail = `The test window ${ending ?? describeExit(exit)}. ${lastWords}`.trim();
    return { name, status: "failure", detail, fix: fixes[name] };
  });
}
