import { commands } from "./addon.js";

export interface LoopCommands {
  /** Whether the GUI alone keeps the process running. */
  keepAlive(alive: boolean): void;
  /** Handles pending GUI events now. */
  pump(): void;
}

export const loop = commands<LoopCommands>();
