import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { describeExit, startTethered } from "../processes.js";
import type { Finding } from "./finding.js";
import type { StageResult } from "./probe.js";

const PATIENCE_SECONDS = 30;

const FIXES: Record<StageResult["stage"], string> = {
  Libraries: "Build the addon for this system with `npm rebuild mullion --ignore-scripts=false`.",
  Display: "Run from a desktop session, or under xvfb-run.",
  Window:
    "Update WebKitGTK and the graphics driver, and follow any advice under Graphics. " +
    "If WEBKIT_DISABLE_DMABUF_RENDERER=1 makes this check pass, the driver is at fault.",
};

function toFinding({ stage, passed, detail }: StageResult): Finding {
  if (passed) return { name: stage, status: "ok", detail };
  // Mullion's errors give the cause in their first sentence, and then the remedy.
  const [, cause = detail, remedy = FIXES[stage]] = /^(.*?\.) ([A-Z].*)$/s.exec(detail) ?? [];
  return { name: stage, status: "failure", detail: cause, fix: stage === "Window" ? FIXES.Window : remedy };
}

/** Opens a real window, and tells how far that got. */
export async function tryWindow(): Promise<Finding[]> {
  const script = fileURLToPath(new URL("probe.js", import.meta.url));
  const probe = startTethered(process.execPath, [script], { cwd: ".", stdio: ["ignore", "pipe", "pipe"] });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    probe.child[name]?.setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  let ending: string | undefined;
  const timer = setTimeout(() => {
    ending = `gave no answer in ${PATIENCE_SECONDS} s`;
    probe.kill();
  }, PATIENCE_SECONDS * 1000);
  const [exit] = await Promise.all([probe.exited, probe.child.stdout && once(probe.child.stdout, "close")]).finally(
    () => clearTimeout(timer),
  );

  const lines = output.stdout.split("\n").filter((line) => line.startsWith('{"stage"'));
  const results: StageResult[] = lines.map((line) => JSON.parse(line));
  const hasFailed = results.some(({ passed }) => !passed);
  return (Object.keys(FIXES) as StageResult["stage"][]).map((name, index) => {
    const result = results[index];
    if (result) return toFinding(result);
    if (hasFailed || index > results.length) return { name, status: "skipped", detail: "not tried" };
    const lastWords = output.stderr.trim().split("\n").slice(-3).join(" ");
    const detail = `The trial ${ending ?? describeExit(exit)}. ${lastWords}`.trim();
    return { name, status: "failure", detail, fix: FIXES[name] };
  });
}
