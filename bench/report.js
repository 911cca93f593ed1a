export function median(numbers = []) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return sorted.length === 0 ? undefined : (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function show(number) {
  if (number === undefined || Number.isNaN(number)) return "";
  if (number === Number.POSITIVE_INFINITY) return "unfinished";
  return number >= 100 ? Math.round(number).toLocaleString("en") : String(Number(number.toPrecision(3)));
}

export function printTable(head, rows) {
  const widths = head.map((title, column) => Math.max(title.length, ...rows.map((row) => row[column].length)));
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
  console.log(["", line(head), line(widths.map((width) => "-".repeat(width))), ...rows.map(line)].join("\n"));
}

const atMost = (limit, of, reference) => ({
  text: `${of} ≤ ${limit}`,
  ratio: (own, get) => own / reference(get),
  met: (ratio) => ratio <= limit,
});
const faster = (factor, than, reference) => ({
  text: `${than} ÷ Mullion ≥ ${factor}`,
  ratio: (own, get) => reference(get) / own,
  met: (ratio) => ratio >= factor,
});
const fasterThanPeer = (factor, key) => faster(factor, "peer", (get) => get("peer", key));
const noMoreThanPeer = (key) => atMost(1, "Mullion ÷ peer", (get) => get("peer", key));

/** The key of each measurement, its label, and its target. */
export const ROWS = [
  ["sequential", "One call after another, ms", atMost(1.15, "Mullion ÷ floor", (get) => get("floor", "sequential"))],
  ["concurrent", "5,000 calls at once, ms", fasterThanPeer(15, "concurrent")],
  ["concurrent, first", "The same, first pass, ms"],
  ["string", "A 4 MiB string, echoed, ms", fasterThanPeer(5, "string")],
  ["string, first", "The same, first pass, ms"],
  ["bytes", "16 MiB of bytes, echoed, ms", faster(6, "floor's POST", (get) => get("floor", "bytesByFetch"))],
  ["bytes, first", "The same, first pass, ms"],
  ["bytesByFetch", "16 MiB echoed by a fetch POST, ms"],
  ["objects", "10,000 small objects, echoed, ms", fasterThanPeer(1, "objects")],
  ["modules", "500 small modules from a scheme, ms", fasterThanPeer(1, "modules")],
  ["file", "One 256 MiB file from a scheme, ms", fasterThanPeer(1, "file")],
  [
    "start",
    "Process start to first call, ms",
    atMost(1.1, "Mullion ÷ (floor + Node)", (get) => get("floor", "start") + get("node", "start")),
  ],
  ["wakeUps", "Idle wake-ups a second", atMost(2, "Mullion", () => 1)],
  ["timer", "Period of a 10 ms timer, ms", atMost(11, "Mullion", () => 1)],
  ["memory1", "Memory (PSS), 1 window, MiB", noMoreThanPeer("memory1")],
  ["memory10", "Memory (PSS), 10 windows, MiB", noMoreThanPeer("memory10")],
];

/** `get(contender, key)` gives a median, or undefined. */
export function printComparison(contenders, get) {
  const present = Object.keys(contenders).filter((id) => contenders[id].command);
  const rows = ROWS.filter(([key]) => get("mullion", key) !== undefined).map(([key, label, target]) => {
    const ratio = target?.ratio(get("mullion", key), get);
    const verdict =
      show(ratio) && `${Number.isFinite(ratio) ? `${show(ratio)}, ` : ""}${target.met(ratio) ? "met" : "missed"}`;
    return [label, ...present.map((id) => show(get(id, key))), target?.text ?? "", verdict];
  });
  printTable(["Work", ...present.map((id) => contenders[id].name), "Target", "Result"], rows);
  console.log();
  if (get("node", "start")) console.log(`Node alone starts in ${show(get("node", "start"))} ms.`);
  for (const { name, command } of Object.values(contenders)) if (!command) console.log(`${name} is absent.`);
}
