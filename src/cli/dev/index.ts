import { existsSync } from "node:fs";
import { constants } from "node:os";
import { join } from "node:path";
import { MullionError } from "../../protocol/errors.js";
import { configuredGenerator } from "../generate/index.js";
import { runShellCommand } from "../processes.js";
import { findEntry, frontendFolder, loadProject, type Project } from "../project.js";
import { aDebounce, aServerUrl } from "../settings.js";
import { reportFailure, step } from "../terminal.js";
import { parseCommandLine, usageError } from "../usage.js";
import type { DevServerOptions } from "./dev-server.js";
import { Session } from "./session.js";

export const help = `Usage: mullion dev [entry] [options] [-- arguments for the app]

Runs the app from its TypeScript or JavaScript source. A change to its code restarts it,
and a change to its assets reloads its pages. Closing the app ends the command.

Options:
  --debounce MS   Wait this long after the last change (default: 100)
  --dev-url URL   Take pages from this running dev server, and start none
  --inspect       Let a debugger attach to the app's Node side
  --no-watch      Run once, and fail if the app does`;

const FLAGS = {
  debounce: { type: "string" },
  "dev-url": { type: "string" },
  inspect: { type: "boolean" },
  "no-watch": { type: "boolean" },
} as const;

function serverOptions(project: Project, givenUrl: string | undefined): DevServerOptions | undefined {
  const { frontend = {}, dev = {} } = project.settings;
  const timeoutSeconds = dev.serverTimeout ?? 60;
  if (givenUrl !== undefined) {
    if (!aServerUrl.test(givenUrl)) throw usageError(`--dev-url must be ${aServerUrl.expected}.`, "dev");
    return { command: undefined, cwd: project.root, url: givenUrl, timeoutSeconds };
  }
  if (frontend.devUrl === "auto" && !frontend.dev) {
    const message = '"mullion.frontend.devUrl" is "auto", but no command prints the URL. Set "mullion.frontend.dev".';
    throw new MullionError("INVALID_SETTINGS", message);
  }
  if (!frontend.dev && !frontend.devUrl) return undefined;
  return { command: frontend.dev, cwd: frontendFolder(project), url: frontend.devUrl, timeoutSeconds };
}

/** Without a server, the app needs built assets to start with. */
async function prepareFrontend(project: Project, server: DevServerOptions | undefined): Promise<void> {
  const { install, build } = project.settings.frontend ?? {};
  const folder = frontendFolder(project);
  const runStep = (command: string) => step(`Running \`${command}\``, () => runShellCommand(command, folder));
  if (install && !existsSync(join(folder, "node_modules"))) await runStep(install);
  if (!build || server?.url) return;
  try {
    await runStep(build);
  } catch (error) {
    // A watcher builds again once the mistake is mended.
    if (!server) throw error;
    reportFailure(error);
  }
}

/** The first signal lets the app shut down, and a later one does not wait. */
function endOnSignals(session: Session): void {
  let firstAt: number | undefined;
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.on(signal, () => {
      process.exitCode = 128 + constants.signals[signal];
      firstAt ??= performance.now();
      // One Ctrl+C arrives twice under npm: from the terminal, and passed on.
      if (performance.now() - firstAt > 250) session.kill();
      session.end();
    });
  }
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => session.end());
}

export async function run(args: string[]): Promise<void> {
  const split = args.includes("--") ? args.indexOf("--") : args.length;
  const { values, positionals } = parseCommandLine("dev", args.slice(0, split), FLAGS);
  const project = loadProject();
  const debounce =
    values.debounce === undefined ? (project.settings.dev?.debounce ?? 100) : Number(values.debounce || "?");
  if (!aDebounce.test(debounce)) throw usageError(`--debounce must be ${aDebounce.expected}.`, "dev");
  const server = serverOptions(project, values["dev-url"]);
  const app = {
    entry: findEntry(project, positionals[0]),
    cwd: positionals[0] === undefined ? project.root : process.cwd(),
    nodeFlags: values.inspect ? ["--inspect"] : [],
    args: args.slice(split + 1),
  };
  const generator = await configuredGenerator(project);
  const session = new Session({ project, app, server, generator, debounce, watches: !values["no-watch"] });
  endOnSignals(session);
  await session.run(() => prepareFrontend(project, server));
  // An install or build may still be under way, and ends with this process.
  if (process.exitCode) process.exit();
}
