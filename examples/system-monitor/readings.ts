import { readdir, readFile } from "node:fs/promises";
import { cpus, freemem, loadavg, totalmem, uptime } from "node:os";

export interface ProcessReading {
  pid: number;
  name: string;
  /** The share of one core, from 0 to 1 or, with several threads, more. */
  cpu: number;
  bytes: number;
}

export interface Reading {
  /** How busy each core is, from 0 to 1. */
  cores: number[];
  usedBytes: number;
  totalBytes: number;
  load: number[];
  uptime: number;
  processes: ProcessReading[];
}

/** The kernel reports processor time in hundredths of a second. */
const TICK_MS = 10;

async function readProcess(pid: string) {
  const [stat, status] = await Promise.all(["stat", "status"].map((file) => readFile(`/proc/${pid}/${file}`, "utf8")));
  const end = stat.lastIndexOf(")");
  const [user, system] = stat
    .slice(end + 2)
    .split(" ")
    .slice(11)
    .map(Number);
  const bytes = 1024 * Number(/^VmRSS:\s*(\d+)/m.exec(status)?.[1] ?? 0);
  return { pid: Number(pid), name: stat.slice(stat.indexOf("(") + 1, end), busy: (user + system) * TICK_MS, bytes };
}

async function readCounters() {
  const pids = (await readdir("/proc")).filter((name) => /^\d+$/.test(name));
  // A process may end before it is read.
  const results = await Promise.allSettled(pids.map(readProcess));
  const processes = results.flatMap((result) => (result.status === "fulfilled" ? [result.value] : []));
  const cores = cpus().map(({ times }) => ({ idle: times.idle, total: Object.values(times).reduce((a, b) => a + b) }));
  return { time: performance.now(), cores, processes: new Map(processes.map((one) => [one.pid, one])) };
}

/** Returns a function that measures what has happened since it was last called. */
export function createMeter(): () => Promise<Reading> {
  let last: Awaited<ReturnType<typeof readCounters>> | undefined;
  return async () => {
    const now = await readCounters();
    const before = last ?? now;
    last = now;
    return {
      cores: now.cores.map(({ idle, total }, core) => {
        const passed = total - (before.cores[core]?.total ?? total);
        return passed > 0 ? 1 - (idle - before.cores[core].idle) / passed : 0;
      }),
      usedBytes: totalmem() - freemem(),
      totalBytes: totalmem(),
      load: loadavg(),
      uptime: uptime(),
      processes: [...now.processes.values()].map(({ busy, ...process }) => ({
        ...process,
        cpu: (busy - (before.processes.get(process.pid)?.busy ?? busy)) / (now.time - before.time || 1),
      })),
    };
  };
}
