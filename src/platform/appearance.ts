import { commands } from "./addon.js";

export interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A monitor. Its rectangles are in the same units as windows' positions and sizes. */
export interface AppScreen {
  /** The monitor's model or connector, or "". */
  name: string;
  bounds: Rectangle;
  /** The bounds without panels and docks. */
  workArea: Rectangle;
  /** Device pixels to one unit. */
  scaleFactor: number;
  /** True of exactly one screen. */
  isPrimary: boolean;
}

export interface AppearanceCommands {
  desktopScreens(): AppScreen[];
  /** The same as pages' `prefers-color-scheme: dark`. */
  desktopIsDark(): boolean;
  /** Null leaves it to the toolkit's settings. */
  desktopPreferDark(dark: boolean | null): void;
}

/** Their target is APP. Each says only that something may have changed. */
export interface AppearanceEvents {
  themeChanged: null;
  screensChanged: null;
}

export const appearance = commands<AppearanceCommands>();
