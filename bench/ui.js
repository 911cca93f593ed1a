// The operations of js-framework-benchmark, by mullion/ui and by plain DOM code in the same window.
// Both are timed from Node: from the start of the operation until the page has laid out the result and said so.
import { fileURLToPath } from "node:url";
import { App } from "mullion";
import { For, h, mount, signal } from "mullion/ui";
import { median, printTable, show } from "./report.js";

const PAGE = `<!doctype html>
  <style>table { width: 100%; border-collapse: collapse } td { padding: 8px; border-top: 1px solid #ddd }</style>
  <div id="mullion"></div><div id="plain"><table><tbody></tbody></table></div>`;

const labelOf = (id) => `${["large", "small", "quiet"][id % 3]} ${["red", "blue", "green", "grey"][id % 4]} table`;

/** Runs in the page. It is written as the fastest entries are: a cloned template, kept nodes, one listener. */
function installPlain(labelOf) {
  const body = document.querySelector("#plain tbody");
  const template = document.createElement("tr");
  template.innerHTML =
    '<td class="id"> </td><td class="label"><a> </a></td>' +
    '<td class="remove"><a><span class="icon" aria-hidden="true"></span></a></td><td class="rest"></td>';
  let rows = [];
  let nextId = 1;
  const operations = {
    create(count) {
      const fragment = document.createDocumentFragment();
      rows = Array.from({ length: count }, () => {
        const node = fragment.appendChild(template.cloneNode(true));
        const text = node.firstChild.nextSibling.firstChild.firstChild;
        node.firstChild.firstChild.data = nextId;
        text.data = labelOf(nextId++);
        return { node, text };
      });
      body.replaceChildren(fragment);
    },
    update(step) {
      for (let at = 0; at < rows.length; at += step) rows[at].text.data += " !!!";
    },
    change(at, label) {
      rows[at].text.data = label;
    },
    swap(a, b) {
      const after = rows[b].node.nextSibling;
      body.insertBefore(rows[b].node, rows[a].node);
      body.insertBefore(rows[a].node, after);
      [rows[a], rows[b]] = [rows[b], rows[a]];
    },
    remove: (at) => rows.splice(at, 1)[0].node.remove(),
    clear() {
      rows = [];
      body.textContent = "";
    },
  };
  body.addEventListener("click", ({ target }) => {
    const row = target.closest("tr");
    if (target.closest(".remove")) operations.remove(row.sectionRowIndex);
    else row.className = "selected";
  });
  window.plain = (name, ...args) => {
    operations[name](...args);
    return document.body.offsetHeight;
  };
}

async function startPlain(win) {
  await win.evaluate(`(${installPlain})(${labelOf})`);
  return (...operation) => win.evaluate(`plain(...${JSON.stringify(operation)})`);
}

async function startMullion(win) {
  const rows = signal([]);
  const selected = signal();
  let nextId = 1;
  const operations = {
    create(count) {
      rows.value = Array.from({ length: count }, () => ({ id: nextId, label: signal(labelOf(nextId++)) }));
    },
    update(step) {
      for (let at = 0; at < rows.value.length; at += step) rows.value[at].label.value += " !!!";
    },
    change(at, label) {
      rows.value[at].label.value = label;
    },
    swap(a, b) {
      rows.value = rows.value.with(a, rows.value[b]).with(b, rows.value[a]);
    },
    remove(at) {
      rows.value = rows.value.toSpliced(at, 1);
    },
    clear() {
      rows.value = [];
    },
  };
  const select = (row) => {
    selected.value = row;
  };
  const remove = (row) => operations.remove(rows.value.indexOf(row));
  const icon = () => h("span", { class: "icon", "aria-hidden": true });
  const toRow = (row) =>
    h(
      "tr",
      { class: () => selected.value === row && "selected" },
      h("td", { class: "id" }, row.id),
      h("td", { class: "label" }, h("a", { onClick: () => select(row) }, row.label)),
      h("td", { class: "remove" }, h("a", { onClick: () => remove(row) }, icon())),
      h("td", { class: "rest" }),
    );
  await mount(win, h("table", null, h("tbody", null, h(For, { each: rows }, toRow))), { container: "#mullion" });
  return async (name, ...args) => {
    operations[name](...args);
    // Once the batch has left, so that the question follows it without a round trip in between.
    await new Promise(setImmediate);
    await win.evaluate("document.body.offsetHeight");
  };
}

/** Each work's name, the rows that it starts with, and its operation. */
const WORKS = [
  ["Create 1,000 rows", 0, ["create", 1000]],
  ["Update every 10th of 1,000 rows", 1000, ["update", 10]],
  ["Swap two of 1,000 rows", 1000, ["swap", 1, 998]],
  ["Remove one of 1,000 rows", 1000, ["remove", 4]],
  ["Clear 1,000 rows", 1000, ["clear"]],
  ["Create 100 rows", 0, ["create", 100]],
  ["Create 10,000 rows", 0, ["create", 10_000]],
];
/** In the tables of these sizes, one row is changed next. */
const CHANGED_SIZES = [100, 10_000];
const CHANGES_A_ROUND = 20;

/** Waits for the painting that the last step caused, which would otherwise be timed with the next. */
const painted = (win) =>
  win.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(done))))");

async function time(win, work) {
  await painted(win);
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The size of what Node sends for `work`: the batch, and the questions that follow it. */
async function bytesSent(win, work) {
  const { emit } = win.events;
  let bytes = 0;
  win.events.emit = (name, data) => {
    bytes += Buffer.byteLength(name + JSON.stringify(data));
    emit(name, data);
  };
  win.evaluate = (source) => {
    bytes += Buffer.byteLength(source);
    return Object.getPrototypeOf(win).evaluate.call(win, source);
  };
  await work();
  win.events.emit = emit;
  delete win.evaluate;
  return bytes;
}

/** Returns medians as `{ work, unit, mullion, plain }`. It needs a display. */
export async function benchUi({ rounds }) {
  const app = new App({ ephemeral: true });
  try {
    const win = app.createWindow({ html: PAGE });
    const contenders = { mullion: await startMullion(win), plain: await startPlain(win) };
    const samples = new Map();
    // The first round warms up the compilers, and is not kept.
    for (let round = 0; round <= rounds; round++) {
      const names = round % 2 ? ["mullion", "plain"] : ["plain", "mullion"];
      const record = (work, unit, name, value) => {
        const key = `${work}, ${unit}`;
        if (!samples.has(key)) samples.set(key, { work, unit, mullion: [], plain: [] });
        if (round > 0) samples.get(key)[name].push(value);
      };
      for (const [work, size, operation] of WORKS) {
        const shown = [];
        for (const name of names) {
          const run = contenders[name];
          await run("create", size);
          record(work, "ms", name, await time(win, () => run(...operation)));
          shown.push(await win.evaluate((id) => document.getElementById(id).innerHTML, name));
          if (CHANGED_SIZES.includes(operation[1])) await changeOneRow(win, name, run, operation[1], record);
          await run("clear");
        }
        if (shown[0] !== shown[1]) throw new Error(`The contenders differ after "${work}".`);
      }
    }
    return [...samples.values()].map((row) => ({ ...row, mullion: median(row.mullion), plain: median(row.plain) }));
  } finally {
    await app.quit();
  }
}

/**
 * The engine takes longer to lay out a longer table, whoever changes it. So the change is also timed with the table
 * hidden, which leaves all that the contender itself does.
 */
async function changeOneRow(win, name, run, size, record) {
  const work = `Change one of ${size.toLocaleString("en")} rows`;
  const setHidden = (hidden) => win.evaluate(`void (document.getElementById("${name}").hidden = ${hidden})`);
  let count = 0;
  const change = () => run("change", size / 2, `changed ${count++}`);
  record(work, "ms", name, await time(win, change));
  await setHidden(true);
  for (let at = 0; at < CHANGES_A_ROUND; at++) record(`${work}, without layout`, "ms", name, await time(win, change));
  if (name === "mullion") record(work, "bytes", name, await bytesSent(win, change));
  await run("clear");
  await setHidden(false);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { virtualDisplay } = await import("mullion/testing");
  await virtualDisplay();
  const rows = await benchUi({ rounds: Number(process.argv[2] ?? 10) });
  const cells = ({ work, unit, mullion, plain }) => [
    `${work}, ${unit}`,
    show(mullion),
    show(plain),
    show(mullion / plain),
  ];
  printTable(["Work", "mullion/ui", "Plain DOM", "Ratio"], rows.map(cells));
}
