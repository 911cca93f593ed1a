import { startNotes } from "./notes-app.js";

const { app } = startNotes();
await app.run();
