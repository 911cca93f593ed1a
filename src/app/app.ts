import { AppBridge } from "../bridge/app-bridge.js";
import type { BindArguments } from "../bridge/bindings.js";
import { releaseLastCall } from "../bridge/last-calls.js";
import { endTick } from "../bridge/tick.js";
import { readIcon } from "../common/app-files.js";
import { Capabilities, FEATURES, type Feature } from "../common/features.js";
import { check, oneOf } from "../common/validate.js";
import { Desktop } from "../desktop/desktop.js";
import type {
  AppClipboard,
  AppNotification,
  AppScreen,
  Dialogs,
  NotifyOptions,
  Secrets,
  Shell,
  Shortcuts,
  Theme,
  Tray,
  TrayOptions,
} from "../desktop/index.js";
import { type OpenExternalOptions, openExternal } from "../desktop/open-external.js";
import type { Engine, EngineName } from "../engines/engine.js";
import { AppMenus, type ContextMenus } from "../menu/app-menus.js";
import type { Menu } from "../menu/menu.js";
import { expectFunction } from "../protocol/errors.js";
import type { EventBus } from "../protocol/event-bus.js";
import type { Unsubscribe } from "../protocol/listeners.js";
import type { SharedState } from "../protocol/state.js";
import { APP_SCHEME, parseUrl } from "../protocol/urls.js";
import type { SchemeSource } from "../schemes/index.js";
import { SchemeServer } from "../schemes/scheme-server.js";
import { currentSystem } from "../systems/current.js";
import { AppWindow } from "../window/app-window.js";
import { windowBuiltins } from "../window/builtins.js";
import type { WindowHost } from "../window/host.js";
import { checkWindowOptions, type WindowOptions } from "../window/options.js";
import { pageUrl } from "../window/page-url.js";
import { type PermissionHandler, Permissions } from "../window/permissions.js";
import type { AllowedPopup } from "../window/popup.js";
import { PopupLimit } from "../window/popup-limit.js";
import { grantedOptions } from "../window/supported-options.js";
import { type AppEvents, AppListeners } from "./app-listeners.js";
import { confirmLeaving } from "./confirm-leaving.js";
import * as devMode from "./dev-mode.js";
import { createEngine } from "./engines.js";
import { createDataFolder, type Identity, identify } from "./identity.js";
import { shutdown, startup } from "./lifecycle.js";
import { Lifetime } from "./lifetime.js";
import { resolveNetwork } from "./network-options.js";
import { type AppOptions, checkAppOptions, resolveLimits } from "./options.js";
import { Relauncher, type RelaunchOptions } from "./relaunch.js";
import { createSession, type Session } from "./session.js";

/** A bound object may have either method. */
export interface Service {
  [startup]?(app: App): unknown;
  [shutdown]?(): unknown;
}

/**
 * A desktop app: its windows, and what their pages can reach in Node. A process has one at a time.
 *
 * @example
 * const app = new App({ id: "org.example.notes", name: "Notes", assets: "./web" });
 * app.bind("math.add", (a: number, b: number) => a + b);
 * app.createWindow();
 * await app.run();
 */
export class App {
  readonly state: SharedState;
  /** Events to every window, and from any. */
  readonly events: EventBus<{ window: AppWindow }>;
  /** Menus by name, for `win.setContextMenu(name)` and the CSS property `--custom-contextmenu`. */
  readonly contextMenus: ContextMenus;
  /** Message boxes, and dialogs that choose files and folders. */
  readonly dialog: Dialogs;
  readonly clipboard: AppClipboard;
  /** Cookies, and the clearing of web data. */
  readonly session: Session;
  /** Keys that reach the app whichever program has the keyboard. */
  readonly shortcuts: Shortcuts;
  /** Passwords and tokens, in the user's keyring. */
  readonly secrets: Secrets;
  /** Opens the user's files, shows them in the file manager, and moves them to the trash. */
  readonly shell: Shell;
  readonly #identity: Identity;
  readonly #lifetime: Lifetime;
  readonly #host: WindowHost<AppWindow>;
  readonly #desktop: Desktop;
  readonly #windows = new Map<number, AppWindow>();
  readonly #services = new WeakSet<object>();
  readonly #relauncher = new Relauncher();
  readonly #listeners = new AppListeners();
  readonly #quitsWithLastWindow: boolean;

  constructor(given: AppOptions = {}) {
    checkAppOptions(given);
    const options = devMode.appOptions(given);
    const system = currentSystem();
    const engine = createEngine(options.engine, system);
    this.#identity = identify(options, system.folders);
    this.#quitsWithLastWindow = options.quitOnLastWindowClosed ?? true;
    const origin = engine.features.has("schemeOrigin") ? (options.origin ?? "scheme") : "http";
    const network = resolveNetwork(options, system.languages());
    const autoplay = options.autoplay === undefined ? "trusted" : options.autoplay ? "all" : "none";
    const { userAgent, spellcheck = false, processes = "per-window" } = options;
    const devTools = options.devTools ?? false;
    const { report, raise } = this.#listeners;
    const bridge = new AppBridge<AppWindow>({
      codec: { limits: resolveLimits(options.limits), stacks: devTools },
      origin,
      report,
      adopt: (service) => this.#adopt(service),
      starting: () => this.#lifetime.lifecycle.starting,
      neverStarted: () => this.#lifetime.lifecycle.neverStarted,
    });
    const devServer = devMode.devHooks()?.devServer;
    const schemes = new SchemeServer(origin, { report, trusts: (url) => this.#trusts(url) }, devServer);
    if (options.assets !== undefined) schemes.serve(APP_SCHEME, options.assets);
    bridge.builtins.bind({ window: windowBuiltins });
    const menus = new AppMenus({ app: this, devTools, report, raise });
    this.contextMenus = menus.named;
    this.state = bridge.state.api;
    this.events = bridge.events;
    this.#host = {
      name: this.name,
      icon: options.icon === undefined ? undefined : readIcon(options.icon),
      devTools,
      dataDir: this.dataDir,
      engine,
      system,
      capabilities: new Capabilities(engine, system, report),
      screens: () => (this.supports("screens") ? this.screens : []),
      taskbar: () => this.#desktop.services.load("taskbar"),
      bridge,
      schemes,
      menus,
      permissions: new Permissions(),
      popupLimit: new PopupLimit(() => engine.inputCount()),
      raise,
      createWindow: (options, popup) => this.#openWindow(options, popup),
      confirmLeaving: (window) => confirmLeaving(this.dialog, window),
      closed: (window, left) => this.#windowClosed(window, left),
    };
    this.#desktop = new Desktop({
      id: this.id,
      name: this.name,
      icon: this.#host.icon,
      system,
      capabilities: this.#host.capabilities,
      menus: menus.host,
      raise,
      listeners: this.#listeners.desktop,
      windows: () => this.windows,
      ensureEngine: () => this.#startDesktop(),
      hold: (onQuit) => {
        this.#startDesktop();
        return this.#lifetime.hold(onQuit);
      },
    });
    this.session = createSession({
      resolve: (url) => (schemes.owns(url) ? schemes.resolve(url) : undefined),
      use: (work) => this.#lifetime.use(() => work(engine.session)),
    });
    this.dialog = this.#desktop.dialogs;
    this.clipboard = this.#desktop.clipboard;
    this.shortcuts = this.#desktop.services.shortcuts;
    this.secrets = this.#desktop.services.secrets;
    this.shell = this.#desktop.services.shell;

    // Last, so that an App that failed to construct does not count as the live one.
    this.#lifetime = new Lifetime({
      report,
      claim: () => options.singleInstance && this.#desktop.claimInstance(),
      startEngine: () => {
        engine.start({
          ...this.#identity,
          site: schemes,
          fail: (error) => this.#lifetime.fail(error, "the engine"),
          userAgent,
          spellcheck,
          processes,
          network,
          autoplay,
        });
        schemes.start(engine);
        if (engine.drawsWithSystem) this.#desktop.start();
        devMode.devHooks()?.attach(this);
      },
      keepAlive: (alive) => engine.keepAlive(alive),
      beginQuit: () => {
        this.#desktop.quitting();
        for (const window of this.windows) window.destroy();
      },
      pagesLeft: () => bridge.departing,
      finishQuit: () => this.#desktop.stop(),
      stopEngine: () => {
        schemes.stop();
        return engine.stop();
      },
    });
    createDataFolder(this.#identity);
  }

  get id(): string {
    return this.#identity.id;
  }

  get name(): string {
    return this.#identity.name;
  }

  /** The folder for the app's own files, which exists from the start. Undefined when it is `ephemeral`. */
  get dataDir(): string | undefined {
    return this.#identity.folders?.data;
  }

  /** What shows the pages. Reading `version` throws if the engine is not installed. */
  get engine(): { readonly name: EngineName; readonly version: string } {
    const { engine } = this.#host;
    return {
      name: engine.name,
      get version() {
        return engine.version();
      },
    };
  }

  /** Whether this engine and system have a feature. Using one that they lack gives `UNSUPPORTED`. */
  supports(feature: Feature): boolean {
    check("The feature", feature, oneOf(...FEATURES));
    return this.#host.capabilities.has(feature);
  }

  /** True from the first window, or `run()`, until the app starts to quit. */
  get isRunning(): boolean {
    return this.#lifetime.isRunning;
  }

  /** The open windows, oldest first. */
  get windows(): AppWindow[] {
    return [...this.#windows.values()];
  }

  get focusedWindow(): AppWindow | undefined {
    return this.windows.find((window) => window.isFocused);
  }

  /** Whether the desktop's style is dark or light. Pages' `prefers-color-scheme` says the same. */
  get theme(): Theme {
    return this.#desktop.theme;
  }

  get screens(): AppScreen[] {
    return this.#desktop.screens;
  }

  /** Opens a window, and starts the app if it is not running yet. */
  createWindow(options: WindowOptions = {}): AppWindow {
    checkWindowOptions(options);
    return this.#openWindow(options, undefined);
  }

  /** Starts the app if need be, and resolves once it has quit. Rejects if a startup or shutdown hook fails. */
  run(): Promise<void> {
    return this.#lifetime.run();
  }

  /** Closes every window without asking, lets their pages leave, then runs the shutdown hooks. */
  quit(): Promise<void> {
    releaseLastCall();
    return this.#lifetime.quit();
  }

  /** Quits, ends the process, and starts the app again: the new version, if an update has been installed. */
  relaunch(options: RelaunchOptions = {}): Promise<void> {
    return this.#relauncher.relaunch(options, () => this.quit(), this.#lifetime.ended);
  }

  /** Handles pending GUI events now. Node's own loop does that too, so this is only for code that blocks it. */
  pump(): void {
    if (!this.isRunning) return;
    this.#host.engine.pump();
    // A loop that blocks Node never gets to the end of its tick.
    endTick();
  }

  /** Startup hooks run in order, and calls from pages wait for them. */
  onStartup(hook: (app: App) => unknown): void {
    expectFunction("The startup hook", hook);
    this.#lifetime.lifecycle.add({ start: () => hook(this) });
  }

  /** Shutdown hooks run in reverse order, after the windows have closed. */
  onShutdown(hook: () => unknown): void {
    expectFunction("The shutdown hook", hook);
    this.#lifetime.lifecycle.add({ stop: hook });
  }

  /**
   * Lets trusted pages call a function, an object's methods, or a whole tree of them, as `mullion.api.<name>`.
   *
   * @example
   * app.bind("math.add", (a: number, b: number) => a + b);
   * app.bind({ files: new FileService() });
   */
  bind(name: string, target: object): void;
  bind(tree: object): void;
  bind(...args: BindArguments): void {
    this.#host.bridge.bindings.bind(...args);
  }

  /** Removes the function of that name and everything below it. */
  unbind(name: string): void {
    this.#host.bridge.bindings.unbind(name);
  }

  /** Answers the URLs of a scheme, such as `media://localhost/…`. */
  serve(scheme: string, source: SchemeSource): void {
    this.#host.schemes.serve(scheme, devMode.schemeSource(scheme, source));
  }

  /** The form of a scheme's URL that the app's pages load: `http://media.localhost/…` on the HTTP origin. */
  resolveUrl(url: string | URL): string {
    return pageUrl(url, this.#host.schemes).href;
  }

  /** Sets the content type of served files with this extension. */
  mimeType(extension: string, type: string): void {
    this.#host.schemes.setMimeType(extension, type);
  }

  /** Sets the menu bar of every window that has none of its own. */
  setMenu(menu: Menu | null): void {
    this.#host.menus.setBar(menu);
  }

  /** Decides on pages' requests for the camera, the microphone, the location and the like. Without it, all are refused. */
  onPermission(decide: PermissionHandler): Unsubscribe {
    return this.#host.permissions.add(decide);
  }

  /** Puts an icon in the desktop's tray. `tray.ready` tells whether the desktop has one. */
  createTray(options: TrayOptions = {}): Tray {
    return this.#desktop.createTray(options);
  }

  /** Shows a notification. Rejects if the desktop cannot, which is safe to ignore. */
  notify(options: NotifyOptions): Promise<AppNotification> {
    return this.#desktop.notifications.notify(options);
  }

  /** Opens an `http:`, `https:` or `mailto:` URL in the user's default program for it. */
  openExternal(url: string | URL, options?: OpenExternalOptions): Promise<void> {
    return openExternal(this.#host.system, url, options);
  }

  /** Whether the app starts when the user logs in. The user can also change that in the system's settings. */
  isAutostart(): boolean {
    return this.#desktop.isAutostart();
  }

  setAutostart(on: boolean): void {
    this.#desktop.setAutostart(on);
  }

  /** Keeps the screen on and the computer from sleeping, until the function that it resolves with is called. */
  keepAwake(reason: string): Promise<Unsubscribe> {
    return this.#desktop.services.keepAwake(reason);
  }

  on<Name extends keyof AppEvents>(name: Name, listener: (...args: AppEvents[Name]) => unknown): Unsubscribe {
    this.#desktop.willListenTo(name);
    return this.#listeners.add(name, listener);
  }

  /** @internal */
  get backEnd(): Engine {
    return this.#host.engine;
  }

  #trusts(origin: string): boolean {
    const url = parseUrl(origin);
    if (url && this.#host.schemes.owns(url)) return true;
    return this.windows.some((window) => window.trust.allowsUrl(origin));
  }

  #startDesktop(): void {
    this.#lifetime.ensureEngine();
    this.#desktop.start();
  }

  #adopt(service: Service): void {
    if (this.#services.has(service) || !(startup in service || shutdown in service)) return;
    this.#services.add(service);
    this.#lifetime.lifecycle.add({
      start: service[startup]?.bind(service, this),
      stop: service[shutdown]?.bind(service),
    });
  }

  #openWindow(options: WindowOptions, popup: AllowedPopup | undefined): AppWindow {
    this.#lifetime.ensureEngine();
    const dev = devMode.devHooks();
    const granted = grantedOptions(dev?.windowOptions(options) ?? options, this.#host.capabilities);
    const window = new AppWindow(this.#host, granted, popup);
    this.#windows.set(window.id, window);
    dev?.windowCreated(window);
    this.#lifetime.start();
    return window;
  }

  async #windowClosed(window: AppWindow, left: Promise<void>): Promise<void> {
    const { bridge, schemes } = this.#host;
    this.#windows.delete(window.id);
    bridge.addDeparture(left.then(() => schemes.windowClosed(window.id)));
    if (!this.#quitsWithLastWindow) return;
    await bridge.departing;
    // Code that reacts to the closing gets its turn to open another window.
    setImmediate(() => this.#windows.size === 0 && !bridge.departing && this.quit());
  }
}
