import type { BindArguments } from "../bridge/bindings.js";
import { toScript } from "../bridge/evaluations.js";
import { Trust } from "../bridge/trust.js";
import { WindowBridge } from "../bridge/window-bridge.js";
import { deferred, ignorable } from "../common/deferred.js";
import { aNumberFrom, aString, check } from "../common/validate.js";
import { windowClosed } from "../engines/errors.js";
import type { EngineWindow } from "../engines/window.js";
import type { Menu } from "../menu/menu.js";
import { WindowMenus } from "../menu/window-menus.js";
import { MullionError } from "../protocol/errors.js";
import { createEventBus, type EventBus } from "../protocol/event-bus.js";
import type { Unsubscribe } from "../protocol/listeners.js";
import { Downloads } from "./downloads.js";
import { engineOptions } from "./engine-options.js";
import type { WindowEvents } from "./events.js";
import type { WindowHost } from "./host.js";
import { LinkRules, type NavigationHandler } from "./link-rules.js";
import { Loads } from "./loads.js";
import type { WindowOptions } from "./options.js";
import { PageConsole } from "./page-console.js";
import { type FindOptions, type FindResult, PageSearch } from "./page-search.js";
import { pageUrl } from "./page-url.js";
import { type AllowedPopup, closeAfter, PopupState, popupOptions } from "./popup.js";
import { type PdfOptions, Printing } from "./printing.js";
import { RememberedGeometry } from "./remembered-geometry.js";
import { TaskbarEntry } from "./taskbar-entry.js";
import { Unloading } from "./unloading.js";
import { WindowFrame } from "./window-frame.js";

const EMPTY_PAGE = "<!doctype html><html><head></head><body></body></html>";

declare module "../menu/owners.js" {
  interface MenuOwners {
    window: AppWindow;
  }
}

/** A native window that shows one page. Make one with `app.createWindow()`. */
export class AppWindow extends WindowFrame {
  /** Events to and from this window alone. */
  readonly events: EventBus<{ window: AppWindow }>;
  /** @internal */
  readonly trust: Trust;
  /** @internal */
  readonly menus: WindowMenus;
  /** @internal */
  readonly engine: EngineWindow;
  /** @internal */
  readonly pageConsole: PageConsole;
  readonly #links: LinkRules;
  readonly #downloads: Downloads;
  readonly #host: WindowHost<AppWindow>;
  readonly #bridge: WindowBridge<AppWindow>;
  readonly #loads: Loads;
  readonly #printing: Printing;
  readonly #search: PageSearch;
  readonly #taskbar: TaskbarEntry;
  readonly #popup: PopupState | undefined;
  /** A page has opened the window, and nothing has been shown in it. */
  #isEmptyPopup = false;
  readonly #unloading: Unloading<AppWindow>;

  /** @internal */
  constructor(host: WindowHost<AppWindow>, given: WindowOptions, popup?: AllowedPopup) {
    super(host, given.title);
    this.#host = host;
    const { report } = host.bridge.host;
    const remembered =
      given.rememberAs && host.dataDir
        ? new RememberedGeometry(host.dataDir, given.rememberAs, host.screens())
        : undefined;
    const options = remembered?.applyTo(given) ?? given;
    this.trust = new Trust((url) => host.schemes.owns(url), options.trustedOrigins ?? []);
    const location = options.url ?? (options.html === undefined ? host.schemes.homeUrl : undefined);
    const url = location === undefined || popup ? undefined : pageUrl(location, host.schemes);

    this.#popup = popup && new PopupState(popup);
    this.#links = this.#createLinkRules(options);
    const startsWithOwnPage = !popup && (!url || host.schemes.owns(url));
    const settings = engineOptions(options, host, { popup: popup?.page, startsWithOwnPage });
    this.engine = host.engine.createWindow(this.id, settings, {
      links: this.#links,
      isClosed: () => this.isClosed,
      showsTrustedPage: () => this.showsTrustedPage,
      trusts: (text) => this.trust.allowsUrl(text),
      evaluate: (code, ...args) => this.evaluate(code, ...args),
    });
    this.watchFrame(settings);
    this.#popup?.follow(this.engine);
    this.#bridge = this.#createBridge();
    const explainStatus = host.schemes.explainStatus.bind(host.schemes);
    this.#loads = new Loads(this.engine, {
      navigated: (to) => this.listeners.emit("navigate", to),
      loaded: (to) => this.listeners.emit("load", to),
      settled: () => this.#bridge.releaseEvents(),
      explainStatus,
    });
    this.pageConsole = new PageConsole(this.engine.page, {
      watch: (scope) => this.#bridge.watchConsole(scope),
      explainStatus,
      emit: (message) => this.listeners.emit("console", message),
    });
    this.#unloading = new Unloading(this.engine, this.#bridge, {
      confirm: options.askBeforeUnload ? () => host.confirmLeaving(this) : undefined,
      isClosed: () => this.isClosed,
      stayed: () => this.#loads.refused(),
      report,
    });
    if (options.askBeforeUnload) this.askLast(() => this.#unloading.mayClose());
    this.#printing = new Printing(this.engine.page, this.#loads, report);
    this.#search = new PageSearch(this.engine.finder, this.#loads, () => this.expectOpen());
    this.#taskbar = new TaskbarEntry(this.id, this.engine.frame, host);
    this.#downloads = new Downloads(this.engine, {
      offer: (download) => {
        this.listeners.emit("download", download);
        if (this.#isEmptyPopup) void closeAfter(download, this, host.capabilities.has("hiddenWindows"));
      },
      isWatched: () => this.listeners.has("download"),
      defaultFolder: host.system.folders.downloads,
      maySaveUnasked: () => this.showsTrustedPage || this.#links.spendAllowance(),
      report,
    });
    this.events = createEventBus(this.#bridge.listeners, host.bridge.host.codec, (event) => {
      this.expectOpen();
      this.#bridge.emit(event);
    });
    this.menus = new WindowMenus(host.menus, this, options);
    this.#listen();

    if (popup) this.trust.noteLoad(new URL(popup.page.url));
    if (popup) ignorable(this.#loads.load(popup.page.url));
    else ignorable(url ? this.loadUrl(url) : this.loadHtml(options.html ?? EMPTY_PAGE));
    if (options.parent) this.closeWith(options.parent);
    if (options.x !== undefined && options.y !== undefined) this.setPosition(options.x, options.y);
    remembered?.follow(this, options.maximized ?? false, report);
    if (options.maximized) this.maximize();
    if (options.fullscreen) this.setFullscreen(true);
    if (options.visible !== false) this.show();
  }

  /** Resolves when the first load has finished, and rejects if it failed. It is safe to ignore. */
  get ready(): Promise<void> {
    return this.#loads.ready;
  }

  /** @internal */
  get showsTrustedPage(): boolean {
    const blankOrigin = this.#popup?.blankOrigin;
    return this.#bridge.isTrusted || (blankOrigin !== undefined && this.trust.allowsUrl(blankOrigin));
  }

  get url(): string {
    return this.engine.page.url();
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

  get canGoBack(): boolean {
    return this.engine.page.historyUrl(-1) !== "";
  }

  get canGoForward(): boolean {
    return this.engine.page.historyUrl(1) !== "";
  }

  /** Resolves with true once the earlier page has loaded, or with false if there is none. */
  goBack(): Promise<boolean> {
    return this.#attempt(() => this.#loads.go(-1));
  }

  /** Also resolves with false if a page that was already on its way takes the place of the next one. */
  goForward(): Promise<boolean> {
    return this.#attempt(() => this.#loads.go(1));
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
    this.expectOpen();
    this.#bridge.bindings.bind(...args);
  }

  unbind(name: string): void {
    this.#bridge.bindings.unbind(name);
  }

  /** Gives this window a menu bar of its own, or with `null` none. `undefined` goes back to the app's. */
  setMenu(menu: Menu | null | undefined): void {
    this.expectOpen();
    this.menus.setBar(menu);
  }

  /** Chooses what a right click opens: a menu, the name of one in `app.contextMenus`, or `null` for none. */
  setContextMenu(menu: Menu | string | null): void {
    this.expectOpen();
    this.menus.setContextMenu(menu);
  }

  /** The page's magnification; 1 is its natural size. */
  get zoom(): number {
    return this.engine.page.zoom();
  }

  setZoom(factor: number): void {
    check("The zoom factor", factor, aNumberFrom(0.1, 10));
    this.engine.page.setZoom(factor);
  }

  /**
   * Selects the next match of `text` in the page, wrapping around, and resolves with how many there are.
   *
   * @example
   * const { matches } = await win.find("milk");
   */
  find(text: string, options: FindOptions = {}): Promise<FindResult> {
    return this.#attempt(() => this.#search.find(text, options));
  }

  /** Removes the highlights of `find`. The current match stays selected. */
  stopFind(): void {
    this.expectOpen();
    this.#search.stop();
  }

  /** Shows a bar from 0 to 1 in the taskbar or dock, or with `null` removes it. */
  setProgress(fraction: number | null): void {
    this.expectOpen();
    this.#taskbar.setProgress(fraction);
  }

  /** Marks the window in the taskbar or dock until it gets the focus. Does nothing while it has it. */
  requestAttention(): void {
    this.expectOpen();
    this.#taskbar.requestAttention();
  }

  /** Opens the inspector. The app must have the option `devTools`. */
  openDevTools(): void {
    this.expectOpen();
    if (!this.#host.devTools) {
      throw new MullionError("DEVTOOLS_DISABLED", "The inspector is off. Create the app with `devTools: true`.");
    }
    this.engine.page.openDevTools();
  }

  /** Hands an error to `app.on("error")`, or prints it if nothing listens. For libraries that have only the window. */
  reportError(error: unknown, where = "a window"): void {
    this.#host.bridge.host.report(error, where);
  }

  /** The visible part of the page, as PNG bytes. */
  screenshot(): Promise<Buffer> {
    return this.engine.page.screenshot();
  }

  /** Shows the print dialog. Resolves with true once the page is printed, or false if the user cancels. */
  print(): Promise<boolean> {
    return this.#printing.print();
  }

  /** Prints the whole page to a file, without a dialog. */
  printToPdf(path: string | URL, options: PdfOptions = {}): Promise<void> {
    return this.#printing.toPdf(path, options);
  }

  /**
   * Decides on links that leave the app's own pages, and on all that want a new window.
   *
   * @example
   * win.onNavigate((url) => new URL(url).origin === "https://docs.example.org");
   */
  onNavigate(decide: NavigationHandler): Unsubscribe {
    return this.#links.add(decide);
  }

  /** @internal */
  protected dispose(): Promise<void> {
    this.menus.dispose();
    this.#downloads.dispose();
    this.#taskbar.windowClosed();
    const reason = this.lostBy ?? windowClosed();
    const left = deferred();
    // First, since the app's code runs as pending calls are aborted.
    this.#host.closed(this, left.promise);
    left.resolve(this.#unloading.close(reason));
    this.#loads.abandon(reason);
    return left.promise;
  }

  /** @internal */
  protected guardAdded(): void {
    this.engine.unloader.closingGuarded?.();
  }

  /** @internal */
  protected listenerAdded(name: keyof WindowEvents): void {
    if (name === "console" && !this.isClosed) this.pageConsole.watch("all");
  }

  #createLinkRules(options: WindowOptions): LinkRules {
    const { popupLimit, system, bridge, raise } = this.#host;
    return new LinkRules({
      popupLimit,
      isClosed: () => this.isClosed,
      showsTrustedPage: () => this.showsTrustedPage,
      trusts: (url) => this.trust.allowsUrl(url),
      openerLinks: () => this.#popup?.openerLinks,
      close: () => void this.close(),
      openWindow: (url, page) => {
        // One that nothing ties to its opener is better off in a process of its own.
        const popup = page?.isTied ? { page, openerLinks: this.#links } : undefined;
        const window = this.#host.createWindow(popupOptions(options, url, page), popup);
        window.#isEmptyPopup = true;
        this.listeners.emit("popup", window);
      },
      openExternal: (url) => system.openUrl(url.href),
      report: bridge.host.report,
      raise,
    });
  }

  #createBridge(): WindowBridge<AppWindow> {
    return new WindowBridge<AppWindow>({
      app: this.#host.bridge,
      window: this,
      engine: this.engine,
      trust: this.trust,
      expectsDocument: () => this.#loads.expectsDocument,
      onConsole: (level, entry) => this.pageConsole.receive(level, entry),
    });
  }

  #listen(): void {
    this.#host.permissions.serve(this, this.#host.raise);
    this.engine.page.listen({
      filesDropped: (drop) => this.listeners.emit("drop", drop),
      committed: () => {
        this.#isEmptyPopup = false;
      },
      crashed: (reason) => this.listeners.emit("crashed", { reason }),
    });
  }

  /** Turns a throw into a rejection, but unlike an async function keeps the very promise, which may be ignorable. */
  #attempt<Result>(start: () => Promise<Result>): Promise<Result> {
    try {
      this.expectOpen();
      return start();
    } catch (error) {
      return Promise.reject(error);
    }
  }
}
