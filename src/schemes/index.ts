export type { SchemeHandler, SchemeOptions, SchemeSource } from "./source.js";
