import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync } from "node:fs";
import type { Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { aBoolean, checkOptions } from "../common/validate.js";
import { hasDisplay } from "../platform/linux/display.js";
import { isToolkitLoaded } from "../platform/linux/toolkit.js";
import { checkHost } from "../platform/load-addon.js";
import { MullionError } from "../protocol/errors.js";

export interface VirtualDisplayOptions {
  /** Starts a private display even when there is one already. */
  force?: boolean;
  /** Also runs the Openbox window manager, which maximizing and input from other programs need. */
  windowManager?: boolean;
}

export interface VirtualDisplay {
  /** The value of DISPLAY, or undefined when the existing display is used. */
  readonly display: string | undefined;
  /**
   * Ends the display and restores the environment. Once this process has opened a window there, the display stays
   * until the process ends, since losing it would end the process.
   */
  stop(): Promise<void>;
}

/**
 * Ties a server to this process: the shell ends it when our end of its input closes, however we end. Its arguments
 * are a folder to remove afterwards, or "", and the command.
 */
const SUPERVISOR = `
  folder=$1; shift; exec 4<&0
  "$@" & server=$!
  trap : TERM
  (read -r _ <&4; kill 0) &
  wait $server; kill 0; wait $server
  [ -z "$folder" ] || command -p rm -rf --one-file-system -- "$folder"`;

interface Server {
  command: string[];
  /** The line of output by which it says that it is ready. */
  ready: RegExp;
  debianPackage: string;
  /** Removed once the server has ended. */
  folder?: string;
}

/** Resolves with the line that matched. */
function startServer({ command, ready, debianPackage, folder }: Server, started: ChildProcess[]): Promise<string> {
  const shell = spawn("/bin/sh", ["-c", SUPERVISOR, "sh", folder ?? "", ...command], {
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

async function startDisplay(windowManager: boolean): Promise<VirtualDisplay> {
  const servers: ChildProcess[] = [];
  const previous = new Map<string, string | undefined>();
  const setVariable = (name: string, value: string | undefined): void => {
    if (!previous.has(name)) previous.set(name, process.env[name]);
    if (value === undefined) delete process.env[name];
    else process.env[name] = value;
  };
  const runtimeFolder = mkdtempSync(join(tmpdir(), "mullion-display-"));
  const wasConnected = isToolkitLoaded();
  const stop = async (): Promise<void> => {
    if (isToolkitLoaded() && !wasConnected) return;
    for (const server of servers.splice(0).reverse()) await stopServer(server);
    for (const [name, value] of [...previous]) setVariable(name, value);
    previous.clear();
  };

  try {
    const number = await startServer({ ...X_SERVER, folder: runtimeFolder }, servers);
    setVariable("DISPLAY", `:${number}`);
    setVariable("GDK_BACKEND", "x11");
    setVariable("XDG_RUNTIME_DIR", runtimeFolder);
    for (const name of ["WAYLAND_DISPLAY", "AT_SPI_BUS_ADDRESS"]) setVariable(name, undefined);

    setVariable("DBUS_SESSION_BUS_ADDRESS", await startServer(sessionBus(join(runtimeFolder, "bus")), servers));
    if (windowManager) await startServer(WINDOW_MANAGER, servers);
    return { display: `:${number}`, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

let starting: Promise<unknown> = Promise.resolve();

/**
 * Starts a private X display and session bus, unless there is a display already, and points this process and its
 * children at them. Call it before the first window opens. They end with the process.
 */
export async function virtualDisplay(options: VirtualDisplayOptions = {}): Promise<VirtualDisplay> {
  checkOptions("virtualDisplay()", options, { force: aBoolean, windowManager: aBoolean });
  // A worker thread has only a copy of the environment, and can open no window.
  checkHost();
  // One at a time, so that calls made together find the display of the first.
  const display = starting.then(() =>
    hasDisplay() && !options.force
      ? { display: undefined, stop: async () => {} }
      : startDisplay(options.windowManager ?? false),
  );
  starting = display.catch(() => {});
  return display;
}
