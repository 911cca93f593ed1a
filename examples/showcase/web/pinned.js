import { notes, openNote } from "./editor.js";

const id = new URLSearchParams(location.search).get("id");

function showTitle() {
  document.title = notes().find((note) => note.id === id)?.title ?? "";
}

mullion.state.subscribe("notes", showTitle);
showTitle();
openNote(id);
