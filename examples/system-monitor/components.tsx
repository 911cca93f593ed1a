import { setTimeout as sleep } from "node:timers/promises";
import { type Child, computed, For, Head, onMount, type ReadonlySignal, Show, signal } from "mullion/ui";
import { createMeter, type ProcessReading, type Reading } from "./readings.js";
import { styles } from "./styles.js";

const HISTORY = 60;
const ROWS = 50;

const percent = (share: number) => `${Math.round(share * 100)}%`;
const size = (bytes: number) =>
  bytes < 2 ** 30 ? `${Math.round(bytes / 2 ** 20)} MiB` : `${(bytes / 2 ** 30).toFixed(1)} GiB`;
const duration = (seconds: number) => `${Math.floor(seconds / 3600)} h ${Math.floor(seconds / 60) % 60} min`;
const cpuShare = ({ cores }: Reading) => cores.reduce((sum, core) => sum + core, 0) / (cores.length || 1);
const memoryShare = ({ usedBytes, totalBytes }: Reading) => usedBytes / totalBytes;

function Chart({ name, shares, children }: { name: string; shares: () => number[]; children: Child }) {
  const first = () => HISTORY - shares().length;
  const line = computed(() =>
    shares()
      .map((share, at) => `${first() + at},${(100 - share * 100).toFixed(1)}`)
      .join(" "),
  );
  return (
    <section class={["chart", name.toLowerCase()]}>
      <header>
        <h2>{name}</h2>
        <strong>{() => percent(shares().at(-1) ?? 0)}</strong>
      </header>
      <svg viewBox={`0 0 ${HISTORY - 1} 100`} preserveAspectRatio="none" role="img" aria-label={`${name} over time`}>
        <polygon points={() => `${first()},100 ${line.value} ${HISTORY - 1},100`} />
        <polyline points={line} />
      </svg>
      <footer>{children}</footer>
    </section>
  );
}

const COLUMNS: Record<string, (a: ProcessReading, b: ProcessReading) => number> = {
  Name: (a, b) => a.name.localeCompare(b.name),
  PID: (a, b) => a.pid - b.pid,
  CPU: (a, b) => b.cpu - a.cpu || b.bytes - a.bytes,
  Memory: (a, b) => b.bytes - a.bytes,
};

function Processes({ all }: { all: ReadonlySignal<ProcessReading[]> }) {
  const filter = signal("");
  const order = signal("CPU");
  const matching = computed(() => {
    const text = filter.value.trim().toLowerCase();
    return all.value.filter(({ name, pid }) => name.toLowerCase().includes(text) || `${pid}` === text);
  });
  const headings = Object.keys(COLUMNS).map((column) => (
    <th key={column}>
      <button type="button" class={{ sorted: () => order.value === column }} onClick={() => (order.value = column)}>
        {column}
      </button>
    </th>
  ));

  return (
    <section class="processes">
      <header>
        <h2>Processes · {() => matching.value.length}</h2>
        <input type="search" placeholder="Filter by name or PID" bind={[filter, { debounce: 100 }]} />
      </header>
      <div>
        <table>
          <thead>
            <tr>{headings}</tr>
          </thead>
          <tbody>
            {/* Each reading has new objects. The key keeps their rows, and only the cells that differ are sent. */}
            <For each={() => matching.value.toSorted(COLUMNS[order.value]).slice(0, ROWS)} key="pid">
              {({ name, pid, cpu, bytes }) => (
                <tr>
                  <td>{name}</td>
                  <td>{pid}</td>
                  <td class={{ busy: cpu > 0.5 }}>{percent(cpu)}</td>
                  <td>{size(bytes)}</td>
                </tr>
              )}
            </For>
          </tbody>
        </table>
      </div>
    </section>
  );
}

export function Monitor({ interval }: { interval: number }) {
  const history = signal<Reading[]>([]);
  const paused = signal(false);
  const latest = computed(() => history.value[history.value.length - 1]);

  onMount(async ({ signal: unmounted }) => {
    const measure = createMeter();
    // A reading covers the time since the one before, so the first only starts the clock.
    await measure();
    // The sleep rejects when the window closes, which ends the loop.
    for (let wait = interval / 10; ; wait = interval) {
      await sleep(wait, undefined, { signal: unmounted });
      const reading = await measure();
      if (!paused.value) history.value = [...history.value, reading].slice(-HISTORY);
    }
  });

  return (
    <main>
      <Head>
        <style>{styles}</style>
      </Head>
      <Show when={latest}>
        <header>
          <h1>System monitor</h1>
          <p>
            Up {() => duration(latest.value.uptime)} · Load {() => latest.value.load.map((n) => n.toFixed(2)).join(" ")}
          </p>
          <button type="button" class="pause" onClick={() => (paused.value = !paused.value)}>
            {() => (paused.value ? "Resume" : "Pause")}
          </button>
        </header>
        <Chart name="Processor" shares={() => history.value.map(cpuShare)}>
          <For each={() => latest.value.cores.keys()}>
            {(core) => <span class="core" style={{ "--share": () => percent(latest.value.cores[core]) }} />}
          </For>
        </Chart>
        <Chart name="Memory" shares={() => history.value.map(memoryShare)}>
          {() => size(latest.value.usedBytes)} of {() => size(latest.value.totalBytes)}
        </Chart>
        <Processes all={computed(() => latest.value.processes)} />
      </Show>
    </main>
  );
}
