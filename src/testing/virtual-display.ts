import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import type { Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { hasDisplay } from "../platform/linux/display.js";
import { MullionError } from "../protocol/errors.js";

export interface VirtualDisplayOptions {
  /** Starts a private display even when there is one already. */
  force?: boolean;
  /** Also runs the Openbox window manager, which focus, maximizing and real key presses need. */
  windowManager?: boolean;
}

export interface VirtualDisplay {
  /** The value of DISPLAY, or undefined when the existing display is used. */
  readonly display: string | undefined;
  /** Ends the display and restores the environment. A process that has opened a window cannot outlive its display. */
  stop(): Promise<void>;
}

/** Ties a server to this process: the shell ends it when our end of its input closes, however we end. */
const SUPERVISOR = 'exec 4<&0; "$@" & server=$!; (read -r _ <&4; kill -- -$$) & wait $server; kill -- -$$';

interface Server {
  command: string[];
  /** The line of output by which it says that it is ready. */
  ready: RegExp;
  debianPackage: string;
}

/** Resolves with the line that matched. */
function startServer({ command, ready, debianPackage }: Server, started: ChildProcess[]): Promise<string> {
  const shell = spawn("bash", ["-c", SUPERVISOR, "bash", ...command], {
    stdio: ["pipe", "pipe", "ignore"],
    detached: true,
  });
  started.push(shell);
  return new Promise((resolve, reject) => {
    createInterface({ input: shell.stdout }).on("line", (line) => {
      if (!ready.test(line)) return;
      for (const handle of [shell, shell.stdin as Socket, shell.stdout as Socket]) handle.unref();
      resolve(line);
    });
    const message = `The virtual display needs ${command[0]}, which did not start. Install it: \`sudo apt install ${debianPackage}\`.`;
    for (const event of ["exit", "error"]) shell.once(event, () => reject(new MullionError("NO_DISPLAY", message)));
  });
}

const X_SERVER: Server = {
  command: ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "1280x960x24"],
  ready: /^\d+$/,
  debianPackage: "xvfb",
};

const WINDOW_MANAGER: Server = {
  command: ["openbox", "--sm-disable", "--startup", "echo ready"],
  ready: /^ready$/,
  debianPackage: "openbox",
};

const sessionBus = (socket: string): Server => ({
  command: ["dbus-daemon", "--session", "--nofork", `--address=unix:path=${socket}`, "--print-address"],
  ready: /^unix:/,
  debianPackage: "dbus-daemon",
});

async function stopServer(server: ChildProcess): Promise<void> {
  if (server.exitCode !== null || server.signalCode !== null) return;
  server.ref();
  server.stdin?.end();
  await once(server, "exit");
}

/**
 * Starts a private X display and session bus, unless there is a display already, and points this process and its
 * children at them. Call it before the first window opens. They end with the process.
 */
export async function virtualDisplay(options: VirtualDisplayOptions = {}): Promise<VirtualDisplay> {
  if (hasDisplay() && !options.force) return { display: undefined, stop: async () => {} };

  const servers: ChildProcess[] = [];
  const previous = new Map<string, string | undefined>();
  const setVariable = (name: string, value: string | undefined): void => {
    if (!previous.has(name)) previous.set(name, process.env[name]);
    if (value === undefined) delete process.env[name];
    else process.env[name] = value;
  };
  const runtimeFolder = mkdtempSync(join(tmpdir(), "mullion-display-"));
  const removeFolder = (): void => rmSync(runtimeFolder, { recursive: true, force: true });
  process.once("exit", removeFolder);
  const stop = async (): Promise<void> => {
    await Promise.all(servers.map(stopServer));
    for (const [name, value] of previous) setVariable(name, value);
    process.off("exit", removeFolder);
    removeFolder();
  };

  try {
    const number = await startServer(X_SERVER, servers);
    setVariable("DISPLAY", `:${number}`);
    setVariable("GDK_BACKEND", "x11");
    setVariable("XDG_RUNTIME_DIR", runtimeFolder);
    for (const name of ["WAYLAND_DISPLAY", "AT_SPI_BUS_ADDRESS"]) setVariable(name, undefined);

    setVariable("DBUS_SESSION_BUS_ADDRESS", await startServer(sessionBus(join(runtimeFolder, "bus")), servers));
    if (options.windowManager) await startServer(WINDOW_MANAGER, servers);
    return { display: `:${number}`, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
