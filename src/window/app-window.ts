import type { BindArguments } from "../bridge/bindings.js";
import { toScript } from "../bridge/evaluations.js";
import { Trust } from "../bridge/trust.js";
import { WindowBridge } from "../bridge/window-bridge.js";
import { deferred, ignorable } from "../common/deferred.js";
import { aNumberFrom, aString, check, oneOf } from "../common/validate.js";
import type { Menu } from "../menu/menu.js";
import { WindowMenus } from "../menu/window-menus.js";
import { forget, listen, request } from "../platform/addon.js";
import { type PageEvents, pages } from "../platform/page.js";
import { type NativeWindowEvents, windows } from "../platform/window.js";
import { expectFunction, MullionError } from "../protocol/errors.js";
import { createEventBus, type EventBus } from "../protocol/event-bus.js";
import { Listeners, type Unsubscribe } from "../protocol/listeners.js";
import { CONSOLE_LEVELS } from "../protocol/messages.js";
import { WINDOW_EVENTS, type WindowEvents } from "./events.js";
import type { WindowHost } from "./host.js";
import { Loads } from "./loads.js";
import { nativeOptions } from "./native-options.js";
import type { WindowOptions } from "./options.js";
import { pageUrl } from "./page-url.js";
import { WindowFrame } from "./window-frame.js";

const EMPTY_PAGE = "<!doctype html><html><head></head><body></body></html>";

function windowClosed(): MullionError {
  return new MullionError("WINDOW_CLOSED", "The window is closed. Check `isClosed` first, or create a new window.");
}

/** A native window that shows one page. Make one with `app.createWindow()`. */
export class AppWindow extends WindowFrame {
  /** Events to and from this window alone. */
  readonly events: EventBus<{ window: AppWindow }>;
  /** @internal */
  readonly trust: Trust;
  /** @internal */
  readonly menus: WindowMenus;
  readonly #host: WindowHost<AppWindow>;
  readonly #listeners: Listeners<WindowEvents>;
  readonly #bridge: WindowBridge<AppWindow>;
  readonly #loads: Loads;
  readonly #closed = deferred();
  readonly #closeGuards = new Set<() => unknown>();
  readonly #unanswered = new Set<(reason: Error) => void>();
  #closing: Promise<boolean> | undefined;
  #isClosed = false;

  /** @internal */
  constructor(host: WindowHost<AppWindow>, options: WindowOptions) {
    const listeners = new Listeners<WindowEvents>(host.raise);
    super(host.name, options.title, listeners);
    this.#host = host;
    this.#listeners = listeners;
    this.trust = new Trust((url) => host.schemes.owns(url), options.trustedOrigins ?? []);
    const location = options.url ?? (options.html === undefined ? host.schemes.homeUrl : undefined);
    const url = location === undefined ? undefined : pageUrl(location, host.schemes);

    windows.windowCreate(this.id, nativeOptions(options, host));
    this.watchFrame();
    this.#bridge = this.#createBridge();
    this.#loads = new Loads(this.id, {
      navigated: (to) => this.#listeners.emit("navigate", to),
      loaded: (to) => this.#listeners.emit("load", to),
      settled: () => this.#bridge.releaseEvents(),
    });
    this.events = createEventBus(this.#bridge.listeners, host.bridge.host.codec, (event) => {
      this.#expectOpen();
      this.#bridge.emit(event);
    });
    this.menus = new WindowMenus(host.menus, this, options);
    this.#listen();

    ignorable(url ? this.loadUrl(url) : this.loadHtml(options.html ?? EMPTY_PAGE));
    if (options.parent)
      this.once(
        "closed",
        options.parent.once("closed", () => this.destroy()),
      );
    if (options.x !== undefined && options.y !== undefined) this.setPosition(options.x, options.y);
    if (options.visible !== false) this.show();
  }

  /** Resolves when the first load has finished, and rejects if it failed. It is safe to ignore. */
  get ready(): Promise<void> {
    return this.#loads.ready;
  }

  /** Resolves when the window is gone. */
  get closed(): Promise<void> {
    return this.#closed.promise;
  }

  override get isClosed(): boolean {
    return this.#isClosed;
  }

  /** @internal */
  get showsTrustedPage(): boolean {
    return this.#bridge.isTrusted;
  }

  get url(): string {
    return pages.pageUrl(this.id);
  }

  /** Loads an `http:`, `https:` or `file:` URL, or one of the app's schemes, and resolves when it has loaded. */
  loadUrl(location: string | URL): Promise<void> {
    return this.#attempt(() => {
      const url = pageUrl(location, this.#host.schemes);
      this.trust.noteLoad(url);
      return this.#loads.load(url.href);
    });
  }

  /** Shows `html` as a trusted page of the app's origin: its relative URLs name the app's assets. */
  loadHtml(html: string): Promise<void> {
    return this.#attempt(() => {
      check("The HTML", html, aString);
      return this.#loads.load(this.#host.schemes.publishHtml(this.id, html));
    });
  }

  reload(options?: { ignoreCache?: boolean }): Promise<void> {
    return this.#attempt(() => this.#loads.reload(options?.ignoreCache === true));
  }

  /**
   * Runs code in the page and resolves with its awaited value. It waits for a page that is on its way.
   * A function is sent as source, so it sees its arguments but none of Node's variables.
   *
   * @example
   * await win.evaluate((id) => document.getElementById(id)?.textContent, "status");
   */
  evaluate<Result = unknown>(source: string): Promise<Result>;
  evaluate<Args extends unknown[], Result>(code: (...args: Args) => Result, ...args: Args): Promise<Awaited<Result>>;
  async evaluate(code: unknown, ...args: unknown[]): Promise<unknown> {
    const script = toScript(code, args, this.#host.bridge.host.codec);
    while (this.#loads.arrival) await this.#loads.arrival;
    return this.#bridge.evaluate(script);
  }

  /** Like `app.bind`, for this window alone. Its names take precedence over the app's. */
  bind(name: string, target: object): void;
  bind(tree: object): void;
  bind(...args: BindArguments): void {
    this.#expectOpen();
    this.#bridge.bindings.bind(...args);
  }

  unbind(name: string): void {
    this.#bridge.bindings.unbind(name);
  }

  /** Gives this window a menu bar of its own, or with `null` none. `undefined` goes back to the app's. */
  setMenu(menu: Menu | null | undefined): void {
    this.#expectOpen();
    this.menus.setBar(menu);
  }

  /** Chooses what a right click opens: a menu, the name of one in `app.contextMenus`, or `null` for none. */
  setContextMenu(menu: Menu | string | null): void {
    this.#expectOpen();
    this.menus.setContextMenu(menu);
  }

  /** The page's magnification; 1 is its natural size. */
  get zoom(): number {
    return pages.pageZoom(this.id);
  }

  setZoom(factor: number): void {
    check("The zoom factor", factor, aNumberFrom(0.1, 10));
    pages.pageSetZoom(this.id, factor);
  }

  /** Opens the inspector. The app must have the option `devTools`. */
  openDevTools(): void {
    this.#expectOpen();
    if (!this.#host.devTools) {
      throw new MullionError("DEVTOOLS_DISABLED", "The inspector is off. Create the app with `devTools: true`.");
    }
    pages.pageOpenDevTools(this.id);
  }

  /** Hands an error to `app.on("error")`, or prints it if nothing listens. For libraries that have only the window. */
  reportError(error: unknown, where = "a window"): void {
    this.#host.bridge.host.report(error, where);
  }

  /** The visible part of the page, as PNG bytes. */
  screenshot(): Promise<Buffer> {
    return this.#whileOpen(request((id) => pages.pageScreenshot(id, this.id)));
  }

  on<Name extends keyof WindowEvents>(name: Name, listener: (...args: WindowEvents[Name]) => unknown): Unsubscribe {
    return this.#addListener(name, listener, false);
  }

  once<Name extends keyof WindowEvents>(name: Name, listener: (...args: WindowEvents[Name]) => unknown): Unsubscribe {
    return this.#addListener(name, listener, true);
  }

  off<Name extends keyof WindowEvents>(name: Name, listener: (...args: WindowEvents[Name]) => unknown): void {
    this.#listeners.remove(name, listener);
  }

  /** `close()` and the title bar's button ask `guard`, which keeps the window open by returning `false`. */
  onBeforeClose(guard: () => unknown): Unsubscribe {
    expectFunction("The argument of onBeforeClose()", guard);
    this.#closeGuards.add(guard);
    return () => void this.#closeGuards.delete(guard);
  }

  /** Closes the window unless an `onBeforeClose` function vetoes, and resolves with whether it is closed. */
  close(): Promise<boolean> {
    if (this.#closeGuards.size === 0) this.destroy();
    // A second request while the app is deciding gets the same answer.
    this.#closing ??= this.#askAndClose().finally(() => {
      this.#closing = undefined;
    });
    return this.#closing;
  }

  /** Closes the window without asking. Does nothing if it is closed. */
  destroy(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.menus.dispose();
    forget(this.id);
    windows.windowDestroy(this.id);
    this.#host.closed(this);
    const reason = windowClosed();
    this.#bridge.close(reason);
    this.#loads.abandon(reason);
    for (const reject of this.#unanswered) reject(reason);
    this.#closed.resolve();
    this.#listeners.emit("closed");
  }

  async #askAndClose(): Promise<boolean> {
    // Lets close() record this attempt first, in case a guard calls it again.
    await undefined;
    for (const guard of [...this.#closeGuards]) {
      if (this.#isClosed) break;
      if ((await guard()) === false) return this.#isClosed;
    }
    this.destroy();
    return true;
  }

  #createBridge(): WindowBridge<AppWindow> {
    return new WindowBridge<AppWindow>({
      app: this.#host.bridge,
      window: this,
      windowId: this.id,
      trust: this.trust,
      expectsDocument: () => this.#loads.expectsDocument,
      onConsole: (name, message) => {
        const level = CONSOLE_LEVELS.find((known) => known === name);
        if (level) this.#listeners.emit("console", { level, message });
      },
    });
  }

  #listen(): void {
    listen<Pick<NativeWindowEvents, "closeRequested"> & Pick<PageEvents, "crashed" | "loadCommitted">>(this.id, {
      closeRequested: () => this.close().catch(this.#host.raise),
      loadCommitted: () => this.#host.schemes.documentGone(this.id),
      crashed: (reason) => {
        this.#host.schemes.documentGone(this.id);
        this.#listeners.emit("crashed", { reason });
      },
    });
  }

  #addListener<Name extends keyof WindowEvents>(
    name: Name,
    listener: (...args: WindowEvents[Name]) => unknown,
    once: boolean,
  ): Unsubscribe {
    check("The event's name", name, oneOf(...WINDOW_EVENTS));
    if (name === "console") this.#bridge.watchConsole();
    return this.#listeners.add(name, listener, once);
  }

  #expectOpen(): void {
    if (this.#isClosed) throw windowClosed();
  }

  /** Turns a throw into a rejection, but unlike an async function keeps the very promise, which may be ignorable. */
  #attempt(start: () => Promise<void>): Promise<void> {
    try {
      this.#expectOpen();
      return start();
    } catch (error) {
      return Promise.reject(error);
    }
  }

  #whileOpen<Result>(work: Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.#unanswered.add(reject);
      work.then(resolve, reject).finally(() => this.#unanswered.delete(reject));
    });
  }
}
