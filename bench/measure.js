import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { runInPage } from "./page.js";
import { family, peakMiB, pssMiB, wakeUps } from "./processes.js";

const PATIENCE_MS = 300_000;
const IDLE_SECONDS = 5;

/** Writes the files that the pages load. */
export function createSite(site, scale) {
  mkdirSync(join(site, "modules"), { recursive: true });
  for (let index = 0; index < 500 * scale; index++) {
    writeFileSync(join(site, "modules", `${index}.js`), `export default ${index};\n// ${"padding ".repeat(100)}\n`);
  }
  writeFileSync(join(site, "large.bin"), "");
  truncateSync(join(site, "large.bin"), 256 * 1024 * 1024 * scale);
}

/** Starts a contender, waits for its pages to finish, lets `inspect` look at the process, and ends it. */
async function withContender(contender, { site, works = [], scale = 1, windows = 1 }, inspect) {
  const code = `(${runInPage})(${contender.host}, ${JSON.stringify({ works, scale })})`;
  writeFileSync(
    join(site, "index.html"),
    `<!doctype html><title>Benchmark</title><script type="module">${code}</script>`,
  );
  const [command, ...args] = contender.command(site, String(windows));
  const start = performance.now();
  const child = spawn(command, args, { cwd: contender.cwd, stdio: ["ignore", "pipe", "ignore"], timeout: PATIENCE_MS });
  const exited = once(child, "exit");
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const results = {};
  const readRecord = async () => {
    const { done, value } = await lines.next();
    if (done) throw new Error(`${contender.name} ended before it had finished.`);
    const record = value.startsWith("{") ? JSON.parse(value) : {};
    if (record.error) throw new Error(`${contender.name} failed at ${record.work}: ${record.error}`);
    if (record.firstCall) results.start ??= performance.now() - start;
    if (record.work) results[record.work] = record.milliseconds;
    return record;
  };
  try {
    for (let finished = 0; finished < windows; ) if ((await readRecord()).done) finished++;
    const inspected = await inspect(child, readRecord);
    return { ...results, ...inspected };
  } finally {
    const members = family(child.pid);
    child.kill("SIGKILL");
    await exited;
    // Their exit would otherwise be timed as part of the next start.
    while (members.slice(1).some((pid) => pssMiB([pid]) > 0)) await sleep(20);
  }
}

/** Milliseconds by work, with `start` for the time to the first call, and `peak` for the most memory in MiB. */
export function measureWorks(contender, options) {
  return withContender(contender, options, (child) => ({ peak: peakMiB(family(child.pid)) }));
}

export function measureIdle(contender, { site, windows, withTimer }) {
  return withContender(contender, { site, windows }, async (child, readRecord) => {
    await sleep(3000);
    const before = wakeUps(child.pid);
    await sleep(IDLE_SECONDS * 1000);
    const idle = { wakeUps: (wakeUps(child.pid) - before) / IDLE_SECONDS, memory: pssMiB(family(child.pid)) };
    if (withTimer && child.kill("SIGUSR2")) await readRecord();
    return idle;
  });
}

export function measureNodeStart(node) {
  const start = performance.now();
  spawnSync(node, ["-e", "0"]);
  return performance.now() - start;
}
