export { App, type Service } from "./app.js";
export type { AppEvents } from "./app-listeners.js";
export { shutdown, startup } from "./lifecycle.js";
export type { AppOptions } from "./options.js";
