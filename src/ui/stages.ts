import type { AppWindow } from "../window/app-window.js";
import type { Stage } from "./stage.js";

/** The windows that have components. */
export const stages = new Map<AppWindow, Stage>();
