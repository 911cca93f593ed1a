export { App, type AppEvents, type Service } from "./app.js";
export { shutdown, startup } from "./lifecycle.js";
export type { AppOptions } from "./options.js";
