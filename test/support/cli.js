import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { projectRoot } from "./files.js";
import { pressKeys, tool, typeText, xdotool, xidOf } from "./input.js";
import { descendants, isAlive, startProcess } from "./process.js";
import { run } from "./shipping.js";

export const CLI = join(projectRoot, "dist", "cli", "main.js");
export const TSC = join(projectRoot, "node_modules", "typescript", "bin", "tsc");

/** Runs the command to its end. */
export const mullion = (args, options) => run(process.execPath, [CLI, ...args], options);

export const manifest = (settings, rest) => JSON.stringify({ type: "module", mullion: settings, ...rest });

export function edit(folder, path, from, to) {
  const text = readFileSync(join(folder, path), "utf8");
  expect(text).toContain(from);
  writeFileSync(join(folder, path), text.replace(from, to));
}

/**
 * Starts `mullion dev`. `sees(text)` waits for output that follows all that it has seen before, and resolves with
 * the rest of that line. `leavesNothing(end)` checks that all processes which run now are gone after `end`.
 */
export function startDev(cwd, args = [], { cli = CLI, ...options } = {}) {
  const dev = startProcess(process.execPath, [cli, "dev", ...args], { cwd, ...options });
  let seen = 0;
  dev.sees = async (text) => {
    const line = () => dev.stdout.slice(seen, dev.stdout.lastIndexOf("\n") + 1);
    await expect
      .poll(line, { timeout: 50_000 })
      .toContain(text)
      .catch((error) => expect.fail(`No "${text}" in:\n${line()}\nstderr:\n${dev.stderr}\n${error.message}`));
    seen = dev.stdout.indexOf(text, seen) + text.length;
    return dev.stdout.slice(seen, dev.stdout.indexOf("\n", seen)).trim();
  };
  dev.leavesNothing = async (end) => {
    const before = descendants(dev.child.pid);
    expect(before).not.toEqual([]);
    await end();
    await expect.poll(() => before.filter(({ pid }) => isAlive(pid))).toEqual([]);
  };
  return dev;
}

/** Listens on a loopback port until `close()`, or the end of the test. Rejects if the port is taken. */
export async function holdPort(port = 0) {
  const server = createServer((socket) => socket.destroy());
  await new Promise((resolve, reject) => server.once("error", reject).listen(port, "127.0.0.1", resolve));
  const close = () => new Promise((resolve) => server.close(resolve));
  onTestFinished(close);
  return { port: server.address().port, close };
}

export async function freePort() {
  const { port, close } = await holdPort();
  await close();
  return port;
}

/** Another process's window, used only through the keyboard, the pointer and the clipboard. */
export function foreignWindow(title) {
  const copyAll = async () => {
    await pressKeys("ctrl+a", "ctrl+c");
    return tool("timeout", 5, "xclip", "-out", "-selection", "clipboard");
  };
  const leaveField = async () => xdotool("mousemove", "--window", await xidOf(title), 8, 8, "click", 1);
  const waitFor = (read, text) => expect.poll(read, { timeout: 60_000, interval: 250 }).toMatch(text);
  return {
    shows: (text) => waitFor(() => leaveField().then(copyAll), text),
    /**
     * After `shows`, types into the page's first field, presses Enter and waits for the answer.
     * All by keyboard, as a click could overtake the keys.
     */
    async submit(text, answer) {
      await pressKeys("Tab");
      await typeText(text);
      await pressKeys("Return", "Tab");
      await waitFor(copyAll, answer);
    },
  };
}
