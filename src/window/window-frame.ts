import { anImage, type ImageSource, readIcon } from "../common/app-files.js";
import { aBoolean, aNumberFrom, aString, check, rule } from "../common/validate.js";
import { listen } from "../platform/addon.js";
import type { PageEvents } from "../platform/page.js";
import { type NativeWindowEvents, type Position, type Size, type WindowState, windows } from "../platform/window.js";
import { WindowLife } from "./window-life.js";

/** X11 allows no more. */
export const MAX_LENGTH = 32767;
export const aLength = aNumberFrom(1, MAX_LENGTH);
export const aCoordinate = aNumberFrom(-MAX_LENGTH, MAX_LENGTH);
export const aWindow = rule("a window", (value) => value instanceof WindowFrame);

/**
 * The part of a window that the desktop manages: title, icon, geometry and state. A change is a request to the
 * desktop, so a getter has the new value only once the matching event has fired.
 */
export abstract class WindowFrame extends WindowLife {
  readonly #appName: string;
  #fixedTitle: string | undefined;
  #pageTitle = "";

  /** @internal */
  constructor(app: { name: string; raise(error: unknown): void }, title: string | undefined) {
    super(app.raise);
    this.#appName = app.name;
    this.#fixedTitle = title;
  }

  get title(): string {
    return this.#fixedTitle ?? (this.#pageTitle || this.#appName);
  }

  /** Of the content, without the frame and the menu bar. */
  get size(): Size {
    return windows.windowSize(this.id);
  }

  /** Of the frame's top-left corner. Null on Wayland, which does not tell. */
  get position(): Position | null {
    return windows.windowPosition(this.id);
  }

  /** True from `show()` to `hide()`, also while the window is minimized or covered. */
  get isVisible(): boolean {
    return this.#is("visible");
  }

  get isFocused(): boolean {
    return this.#is("focused");
  }

  /** Always false on Wayland, which does not tell. */
  get isMinimized(): boolean {
    return this.#is("minimized");
  }

  get isMaximized(): boolean {
    return this.#is("maximized");
  }

  get isFullscreen(): boolean {
    return this.#is("fullscreen");
  }

  /** Sets a title that no longer follows the page's, or with `null` follows it again. */
  setTitle(title: string | null): void {
    if (title !== null) check("The title", title, aString);
    windows.windowSetTitle(this.id, title ?? (this.#pageTitle || this.#appName));
    this.#fixedTitle = title ?? undefined;
  }

  setIcon(icon: ImageSource): void {
    check("The icon", icon, anImage);
    windows.windowSetIcon(this.id, readIcon(icon));
  }

  /** Asks for this size of the content, within the window's minimum and maximum. */
  setSize(width: number, height: number): void {
    check("The width", width, aLength);
    check("The height", height, aLength);
    windows.windowSetSize(this.id, width, height);
  }

  /** Moves the frame's top-left corner. Returns false on Wayland, where only the user moves windows. */
  setPosition(x: number, y: number): boolean {
    check("x", x, aCoordinate);
    check("y", y, aCoordinate);
    return windows.windowSetPosition(this.id, x, y);
  }

  /** Moves the window to the middle of its screen. Returns false on Wayland, where only the user moves windows. */
  center(): boolean {
    return windows.windowCenter(this.id);
  }

  show(): void {
    windows.windowSetVisible(this.id, true);
  }

  hide(): void {
    windows.windowSetVisible(this.id, false);
  }

  /** Brings the window to the front and gives it the keyboard, also when it is hidden or minimized. */
  focus(): void {
    windows.windowFocus(this.id);
  }

  minimize(): void {
    windows.windowSetMinimized(this.id, true);
  }

  maximize(): void {
    windows.windowSetMaximized(this.id, true);
  }

  toggleMaximize(): void {
    windows.windowSetMaximized(this.id, !this.isMaximized);
  }

  /** Brings a minimized window back as it was. Any other leaves fullscreen and is no longer maximized. */
  restore(): void {
    const { minimized, visible } = windows.windowState(this.id);
    windows.windowSetMinimized(this.id, false);
    if (minimized) {
      if (visible) this.focus();
      return;
    }
    windows.windowSetFullscreen(this.id, false);
    windows.windowSetMaximized(this.id, false);
  }

  setFullscreen(fullscreen: boolean): void {
    check("The argument of setFullscreen()", fullscreen, aBoolean);
    windows.windowSetFullscreen(this.id, fullscreen);
  }

  /** Has no effect on Wayland. */
  setAlwaysOnTop(onTop: boolean): void {
    check("The argument of setAlwaysOnTop()", onTop, aBoolean);
    windows.windowSetAlwaysOnTop(this.id, onTop);
  }

  /**
   * Starts the frame's events, once the native window exists.
   * @internal
   */
  protected watchFrame(raise: (error: unknown) => void): void {
    let state = windows.windowState(this.id);
    listen<NativeWindowEvents & Pick<PageEvents, "pageTitle">>(this.id, {
      closeRequested: () => this.close().catch(raise),
      resized: (size) => this.listeners.emit("resize", size),
      moved: (position) => this.listeners.emit("move", position),
      stateChanged: (next) => {
        const before = state;
        state = next;
        this.#announce(before, next);
      },
      pageTitle: (title) => {
        if (title === this.#pageTitle) return;
        this.#pageTitle = title;
        windows.windowSetTitle(this.id, this.title);
        if (title !== "") this.listeners.emit("title", title);
      },
    });
  }

  #announce(before: WindowState, { focused, minimized, maximized, fullscreen }: WindowState): void {
    if (focused !== before.focused) this.listeners.emit(focused ? "focus" : "blur");
    if (minimized !== before.minimized) this.listeners.emit("minimize", minimized);
    if (maximized !== before.maximized) this.listeners.emit("maximize", maximized);
    if (fullscreen !== before.fullscreen) this.listeners.emit("fullscreen", fullscreen);
  }

  #is(flag: keyof WindowState): boolean {
    return !this.isClosed && windows.windowState(this.id)[flag];
  }
}
