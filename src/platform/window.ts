import { commands, type Id } from "./addon.js";

export interface Size {
  width: number;
  height: number;
}

export interface NativeWindowOptions extends Size {
  title: string;
  icon: Uint8Array | undefined;
  devTools: boolean;
  preload: string | undefined;
}

export interface WindowCommands {
  /** The window starts out hidden. */
  windowCreate(window: Id, options: NativeWindowOptions): void;
  windowDestroy(window: Id): void;
  windowSetVisible(window: Id, visible: boolean): void;
  windowSetTitle(window: Id, title: string): void;
  windowSetIcon(window: Id, image: Uint8Array): void;
  windowSetSize(window: Id, width: number, height: number): void;
  windowSize(window: Id): Size;
  windowIsFocused(window: Id): boolean;
}

export interface NativeWindowEvents {
  /** The user or the page asks to close the window, which stays until it is destroyed. */
  closeRequested: null;
}

export const windows = commands<WindowCommands>();
