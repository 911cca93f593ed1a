import { commands, type Id } from "./addon.js";

export interface Size {
  width: number;
  height: number;
}

/** A place on the desktop, which may span several screens. */
export interface Position {
  x: number;
  y: number;
}

export interface WindowState {
  visible: boolean;
  focused: boolean;
  minimized: boolean;
  maximized: boolean;
  fullscreen: boolean;
}

/** All sizes are the content's. */
export interface NativeWindowOptions {
  title: string;
  size: Size;
  minSize: Size;
  maxSize: Size | undefined;
  resizable: boolean;
  frameless: boolean;
  transparent: boolean;
  backgroundColor: string | undefined;
  alwaysOnTop: boolean;
  parent: Id | undefined;
  modal: boolean;
  icon: Uint8Array | undefined;
  devTools: boolean;
  preload: string | undefined;
  /** Runs in each top-level page, out of its sight, and causes `navigationIntended`. */
  intentScript: string;
}

export interface WindowCommands {
  /** The window starts out hidden. */
  windowCreate(window: Id, options: NativeWindowOptions): void;
  windowDestroy(window: Id): void;
  /** A maximum, once set, can be changed but not removed. Follow it with `windowSetSize` to apply new limits at once. */
  windowSetSizeLimits(window: Id, limits: Pick<NativeWindowOptions, "minSize" | "maxSize" | "resizable">): void;
  windowSetTitle(window: Id, title: string): void;
  windowSetIcon(window: Id, image: Uint8Array): void;
  windowSize(window: Id): Size;
  windowSetSize(window: Id, width: number, height: number): void;
  /** Null, and the next two return false, where the desktop alone places windows. */
  windowPosition(window: Id): Position | null;
  windowSetPosition(window: Id, x: number, y: number): boolean;
  windowCenter(window: Id): boolean;
  windowState(window: Id): WindowState;
  windowSetVisible(window: Id, visible: boolean): void;
  windowSetMinimized(window: Id, minimized: boolean): void;
  windowSetMaximized(window: Id, maximized: boolean): void;
  windowSetFullscreen(window: Id, fullscreen: boolean): void;
  windowSetAlwaysOnTop(window: Id, onTop: boolean): void;
  windowFocus(window: Id): void;
  /** Lets the user drag the window, if they still hold the button that they pressed in the page. */
  windowBeginMove(window: Id): void;
}

export interface NativeWindowEvents {
  /** The user or the page asks to close the window, which stays until it is destroyed. */
  closeRequested: null;
  resized: Size;
  moved: Position;
  /** Also sent when nothing in it has changed. */
  stateChanged: WindowState;
}

export const windows = commands<WindowCommands>();
