import { notes, openNote } from "./editor.js";

const { api, state } = mullion;
const [list, search, template] = ["list", "search", "row"].map((id) => document.getElementById(id));
const rows = new Map();

function when(date) {
  const isToday = date.toDateString() === new Date().toDateString();
  return date.toLocaleString(undefined, isToday ? { timeStyle: "short" } : { month: "short", day: "numeric" });
}

/** Rows are kept, so that the one with the focus keeps it. */
function rowFor({ id, title, excerpt, modified }) {
  const row = rows.get(id) ?? template.content.firstElementChild.cloneNode(true);
  rows.set(id, row);
  for (const [index, text] of [title, when(modified), excerpt].entries()) row.children[index].textContent = text;
  row.style.setProperty("--custom-contextmenu-data", `"${CSS.escape(id)}"`);
  row.ariaCurrent = String(id === state.get("notes", "selected"));
  row.onclick = () => state.set("notes", "selected", id);
  return row;
}

function render() {
  const selected = state.get("notes", "selected");
  const current = notes().find(({ id }) => id === selected) ?? notes()[0];
  if (current?.id !== selected) return state.set("notes", "selected", current?.id);

  const query = search.value.toLowerCase();
  const shown = notes()
    .filter(({ title, excerpt }) => `${title} ${excerpt}`.toLowerCase().includes(query))
    .map(rowFor);
  if (shown.length !== list.children.length || shown.some((row, index) => row !== list.children[index]))
    list.replaceChildren(...shown);
  openNote(selected);
}

state.subscribe("notes", render);
search.addEventListener("input", render);
document.getElementById("create").addEventListener("click", () => api.actions.create());
document.getElementById("pin").addEventListener("click", () => api.actions.pin());
render();
