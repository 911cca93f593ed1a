import { type ChildProcess, type StdioOptions, spawn } from "node:child_process";
import { delimiter, join } from "node:path";
import { MullionError } from "../protocol/errors.js";
import { foldersUpFrom, loadProject } from "./project.js";

/** How long a program has between SIGTERM and SIGKILL. */
const GRACE_SECONDS = 5;

/**
 * Ends a process group when its input closes, which happens however this process ends, SIGKILL included.
 * The leader is asked first, so that an app can shut down with its helpers still there. It looks in /proc because
 * `kill -0` also finds zombies, which some containers never reap. Times are in hundredths of a second.
 */
const WATCHDOG = `read -r _
clock() { IFS=". " read -r seconds hundredths _ </proc/uptime; now=$seconds$hundredths; }
wait_for() {
  clock; end=$((now + $2))
  while [ $now -lt $end ] && grep -qsE "$1" /proc/[0-9]*/stat; do sleep 0.05; clock; done
}
if [ "$2" = leader ] && kill -s TERM "$1"; then wait_for "^$1 .*[)] [^Z] " $3; fi
if kill -s TERM -- "-$1"; then wait_for "[)] [^Z] [0-9]+ $1 " $4; kill -s KILL -- "-$1"; fi`;

export interface Exit {
  code: number | null;
  signal: NodeJS.Signals | null;
}

export interface Tethered {
  child: ChildProcess;
  /** The program itself has ended. Rejects if it could not start. */
  exited: Promise<Exit>;
  /** Ends the program and all that it started, by force if need be. */
  stop(): Promise<void>;
  /** Like `stop`, with no time to clean up. */
  kill(): void;
}

export interface TetherOptions {
  cwd: string;
  env?: NodeJS.ProcessEnv;
  stdio: StdioOptions;
  /** Lets the program end by itself before its children are signalled. */
  leaderFirst?: boolean;
}

export const describeExit = ({ code, signal }: Exit): string =>
  signal ? `was ended by ${signal}` : `exited with code ${code}`;

/** Starts a program in a process group of its own, none of which outlives the program or this process. */
export function startTethered(command: string, args: string[], { leaderFirst, ...options }: TetherOptions): Tethered {
  const child = spawn(command, args, { ...options, detached: true });
  const exited = new Promise<Exit>((resolve, reject) => {
    child.once("error", reject).once("exit", (code, signal) => resolve({ code, signal }));
  });
  const { pid } = child;
  if (pid === undefined) return { child, exited, stop: async () => {}, kill: () => {} };

  const grace = GRACE_SECONDS * 100;
  const settings = leaderFirst ? ["leader", grace, 50] : ["group", 0, grace];
  const watchdog = spawn("/bin/sh", ["-c", WATCHDOG, "mullion-watchdog", ...[pid, ...settings].map(String)], {
    stdio: ["pipe", "ignore", "ignore"],
    detached: true,
  });
  const swept = new Promise((resolve) => watchdog.once("error", resolve).once("exit", resolve));
  const stop = async (): Promise<void> => {
    watchdog.stdin.destroy();
    await Promise.allSettled([exited, swept]);
  };
  const kill = (): void => {
    if (watchdog.exitCode !== null) return;
    try {
      process.kill(-pid, "SIGKILL");
    } catch {
      // The group is gone already.
    }
  };
  child.once("exit", stop);
  return { child, exited, stop, kill };
}

/** This process's environment, with the tools of the packages around `folder` on PATH, as in an npm script. */
export function toolEnvironment(folder: string): NodeJS.ProcessEnv {
  const bins = [...foldersUpFrom(folder)].map((above) => join(above, "node_modules", ".bin"));
  return { ...process.env, PATH: [...bins, process.env.PATH ?? ""].join(delimiter), MULLION_FRONTEND_DIR: folder };
}

/** A front-end command such as `npm run dev` may lead back to the command that ran it, and so on without end. */
export function refuseRecursion(command: string): void {
  const folder = process.env.MULLION_FRONTEND_DIR;
  if (folder === undefined || loadProject(folder).root !== loadProject().root) return;
  throw new MullionError(
    "INVALID_SETTINGS",
    `A command in "mullion.frontend" runs \`mullion ${command}\`, which would run that command again. ` +
      'Name the front end\'s own tool there, such as "vite", or set "mullion.frontend.dir".',
  );
}

/** Runs a program to its end and resolves with its stdout. Its output shows only in the error, if it fails. */
export async function runProgram(
  command: string,
  args: string[],
  { cwd, env, name = [command, ...args].join(" ") }: { cwd: string; env?: NodeJS.ProcessEnv; name?: string },
): Promise<string> {
  const { child, exited } = startTethered(command, args, { cwd, env, stdio: ["ignore", "pipe", "pipe"] });
  let stdout = "";
  let output = "";
  child.stdout?.setEncoding("utf8").on("data", (text) => {
    stdout += text;
  });
  for (const stream of [child.stdout, child.stderr?.setEncoding("utf8")]) {
    stream?.on("data", (text) => {
      output += text;
    });
  }
  const drained = new Promise((resolve) => child.once("close", resolve));
  const exit = await exited.catch((cause: Error) => {
    const message = `\`${name}\` could not start in ${cwd} (${cause.message}). Check that ${command} is installed.`;
    throw new MullionError("COMMAND_FAILED", message, { cause });
  });
  await drained;
  if (exit.code === 0) return stdout;
  throw new MullionError("COMMAND_FAILED", `\`${name}\` ${describeExit(exit)} in ${cwd}.\n${output}`.trimEnd());
}

/** Runs one of the project's configured commands, such as `frontend.build`, like `runProgram`. */
export function runShellCommand(command: string, cwd: string): Promise<string> {
  return runProgram("/bin/sh", ["-c", command], { cwd, env: toolEnvironment(cwd), name: command });
}
