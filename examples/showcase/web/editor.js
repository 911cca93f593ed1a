const { api, events, state } = mullion;
const editor = document.getElementById("editor");
const status = document.getElementById("status");
const thisEditor = crypto.randomUUID();
let openId;

function showStatus(label) {
  const words = editor.value.match(/\S+/g)?.length ?? 0;
  status.textContent = `${words} ${words === 1 ? "word" : "words"} · ${label}`;
}

export const notes = () => state.get("notes", "list") ?? [];

export async function openNote(id) {
  if (id === openId) return;
  openId = id;
  editor.disabled = true;
  const text = id ? await api.notebook.read(id) : "";
  if (id !== openId) return;
  Object.assign(editor, {
    value: text,
    disabled: !id,
    placeholder: id ? "Title" : "No notes yet. Press + to write one.",
  });
  showStatus("Saved");
  if (text === "") editor.focus();
}

editor.addEventListener("input", async () => {
  try {
    await api.notebook.save(openId, editor.value, thisEditor);
    showStatus("Saved");
  } catch (error) {
    showStatus(`Not saved: ${error.message}`);
  }
});

events.on("edited", ({ id, text, editor: source }) => {
  if (id !== openId || source === thisEditor) return;
  editor.value = text;
  showStatus("Saved");
});

function applyView() {
  editor.style.fontFamily = state.get("view", "typeface") ?? "";
  document.body.classList.toggle("compact", state.get("view", "compact") === true);
}
state.subscribe("view", applyView);
applyView();
