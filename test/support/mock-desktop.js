// A desktop's services, played by another process on the test's own bus.
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished } from "vitest";
import { startProcess } from "./process.js";

const SCRIPT = fileURLToPath(new URL("mock-desktop.py", import.meta.url));

/** Runs one of the classes of mock-desktop.py until the test ends. `ask` calls its methods. */
export async function mockService(name, options = {}) {
  const started = startProcess("/usr/bin/python3", [SCRIPT, name, JSON.stringify(options)]);
  const observed = [];
  const waiting = [];
  createInterface({ input: started.child.stdout }).on("line", (line) => {
    const message = JSON.parse(line);
    if ("event" in message) observed.push(message);
    else waiting.shift()(message);
  });
  const service = {
    events: (kind) => observed.filter(({ event }) => event === kind),
    async ask(...call) {
      started.child.stdin.write(`${JSON.stringify(call)}\n`);
      const { result, error } = await new Promise((resolve) => waiting.push(resolve));
      if (error) throw new Error(error);
      return result;
    },
    async stop() {
      started.child.kill();
      await started.exited;
    },
  };
  onTestFinished(service.stop);
  await expect.poll(() => service.events("ready").length || started.stderr).toBe(1);
  return service;
}

/** An image file of one colour. */
export function solidImage(colour, width, height = width) {
  const size = `width="${width}" height="${height}"`;
  return Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" ${size}><rect ${size} fill="${colour}"/></svg>`);
}
