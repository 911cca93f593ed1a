export type { SchemeSource } from "./scheme-server.js";
