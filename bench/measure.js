import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { runInPage } from "./page.js";
import { countWakeUps, family, peakMiB, pssMiB } from "./processes.js";
import { median } from "./report.js";

/** For all passes of one work. */
const TIMEOUT_MS = 40_000;
/** The compilers on both sides are still at work during the first passes. */
const WARM_UP_PASSES = 3;
const TIMED_PASSES = 3;
/** After the start V8 tidies its heap up to three times, about eight seconds apart. */
const SETTLING_SECONDS = 30;
const IDLE_SECONDS = 10;
const BETWEEN_WINDOWS_MS = 1500;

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
async function withContender(contender, { site, works = [], scale = 1, windows = 1, signal = "SIGKILL" }, inspect) {
  const code = `(${runInPage})(${contender.host}, ${JSON.stringify({ works, scale, passCount: WARM_UP_PASSES + TIMED_PASSES })})`;
  writeFileSync(
    join(site, "index.html"),
    `<!doctype html><title>Benchmark</title><script type="module">${code}</script>`,
  );
  const [command, ...args] = contender.command(site, String(windows));
  const start = performance.now();
  const child = spawn(command, args, { cwd: contender.cwd, stdio: ["ignore", "pipe", "ignore"] });
  const exited = once(child, "exit");
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const results = {};
  const readRecord = async () => {
    const { late, done, value } = await Promise.race([
      lines.next(),
      sleep(TIMEOUT_MS * scale, { late: true }, { ref: false }),
    ]);
    if (late) {
      const work = works.find((name) => !(name in results));
      if (!work) throw new Error(`${contender.name} does not answer.`);
      results[work] = Number.POSITIVE_INFINITY;
      return { done: true };
    }
    if (done) throw new Error(`${contender.name} ended before it had finished.`);
    const record = value.startsWith("{") ? JSON.parse(value) : {};
    if (record.error) throw new Error(`${contender.name} failed at ${record.work}: ${record.error}`);
    if (record.firstCall) results.start ??= performance.now() - start;
    if (record.timer) results.timer = record.timer;
    if (record.passes) {
      results[record.work] = median(record.passes.slice(WARM_UP_PASSES));
      results[`${record.work}, first`] = record.passes[0];
    }
    return record;
  };
  try {
    for (let finished = 0; finished < windows; ) if ((await readRecord()).done) finished++;
    const inspected = await inspect(child, readRecord);
    return { ...results, ...inspected };
  } finally {
    const members = family(child.pid);
    child.kill(signal);
    await exited;
    // Their exit would otherwise be timed as part of the next start.
    while (members.slice(1).some((pid) => pssMiB([pid]) > 0)) await sleep(20);
  }
}

/**
 * Milliseconds by work, with `start` for the time to the first call, and `peak` for the most memory in MiB.
 * A work that does not finish takes Infinity, and ends the run.
 */
export function measureWorks(contender, options) {
  return withContender(contender, options, (child) => ({ peak: peakMiB(family(child.pid)) }));
}

export function measureIdle(contender, { site, windows, withTimer }) {
  return withContender(contender, { site, windows }, async (child, readRecord) => {
    await sleep(SETTLING_SECONDS * 1000);
    if (windows > 1) return { memory: pssMiB(family(child.pid)) };
    const wakeUps = countWakeUps(child.pid);
    // Read as it goes, so that a thread which ends meanwhile is still counted.
    for (let tenth = 0; tenth < 10 * IDLE_SECONDS; tenth++) await sleep(100).then(wakeUps);
    const idle = { wakeUps: wakeUps() / IDLE_SECONDS, memory: pssMiB(family(child.pid)) };
    if (withTimer && child.kill("SIGUSR2")) await readRecord();
    return idle;
  });
}

/** From the request for a window to its first call, for the third window and later ones. */
export function measureLaterWindows(contender, { site }) {
  return withContender(contender, { site }, async (child, readRecord) => {
    const times = [];
    for (let count = 2; count <= 6; count++) {
      await sleep(BETWEEN_WINDOWS_MS);
      const start = performance.now();
      child.kill("SIGWINCH");
      while (!(await readRecord()).firstCall);
      times.push(performance.now() - start);
    }
    return { later: median(times.slice(1)) };
  });
}

/** What Node adds to the floor's echo of the small objects: one pass of plain JSON each way. */
export function measureNodeJson(node) {
  const code = `const text = JSON.stringify(Array.from({ length: 10000 }, (_, id) => ({ id, name: "row " + id, done: id % 2 === 0 })));
    for (let pass = 0; pass < ${WARM_UP_PASSES + TIMED_PASSES}; pass++) {
      const start = performance.now();
      JSON.stringify(JSON.parse(text));
      console.log(String(performance.now() - start));
    }`;
  const passes = spawnSync(node, ["-e", code], { encoding: "utf8" }).stdout.trim().split("\n");
  return median(passes.slice(WARM_UP_PASSES).map(Number));
}

export function measureNodeStart(node) {
  const start = performance.now();
  spawnSync(node, ["-e", "0"]);
  return performance.now() - start;
}
