import { APP, listen } from "../platform/addon.js";
import { type AppearanceEvents, type AppScreen, appearance } from "../platform/appearance.js";
import { followColorScheme } from "../platform/desktop.js";
import { AppClipboard, handOverClipboard } from "./clipboard.js";
import { Dialogs } from "./dialogs.js";
import type { DesktopHost, Theme } from "./host.js";
import { Notifications } from "./notifications.js";
import { SingleInstance } from "./single-instance.js";
import { Tray, type TrayOptions } from "./tray.js";

const currentTheme = (): Theme => (appearance.desktopIsDark() ? "dark" : "light");

/** One app's share of the desktop, from its launch until it has quit. */
export class Desktop {
  readonly dialogs: Dialogs;
  readonly clipboard: AppClipboard;
  readonly notifications: Notifications;
  readonly #host: DesktopHost;
  #instance: SingleInstance | undefined;
  #stopWatching: (() => void)[] | undefined;
  #trays = 0;

  constructor(host: DesktopHost) {
    this.#host = host;
    this.dialogs = new Dialogs(host);
    this.clipboard = new AppClipboard(host);
    this.notifications = new Notifications(host);
  }

  get theme(): Theme {
    this.#expectDisplay();
    return currentTheme();
  }

  get screens(): AppScreen[] {
    this.#expectDisplay();
    return appearance.desktopScreens();
  }

  createTray(options: TrayOptions): Tray {
    // Desktops remember the user's settings for an icon by its id.
    const tray = new Tray(this.#host, options, this.#trays === 0 ? this.#host.id : `${this.#host.id}-${this.#trays}`);
    this.#trays++;
    return tray;
  }

  /** Does not return if the app is running already. */
  claimInstance(): void {
    this.#instance = new SingleInstance(this.#host.id, {
      deliver: (launch) => {
        const isHeard = this.#host.listeners.has("second-instance");
        this.#host.listeners.emit("second-instance", launch);
        return isHeard;
      },
      unheard: () => this.#host.windows()[0]?.focus(),
    });
  }

  /** Starts whatever the event needs in order to fire. */
  willListenTo(name: string): void {
    if (name === "second-instance") queueMicrotask(() => this.#instance?.flush());
    if (name === "theme" || name === "screens") this.#expectDisplay();
  }

  engineStarted(): void {
    const stopFollowing = followColorScheme();
    let theme = currentTheme();
    const stopListening = listen<AppearanceEvents>(APP, {
      screensChanged: () => this.#host.listeners.emit("screens", appearance.desktopScreens()),
      themeChanged: () => {
        if (theme === currentTheme()) return;
        theme = currentTheme();
        this.#host.listeners.emit("theme", theme);
      },
    });
    this.#stopWatching = [stopFollowing, stopListening];
  }

  /** The app has begun to quit. */
  quitting(): void {
    this.#instance?.stopListening();
  }

  /** The shutdown hooks have run. */
  async stop(): Promise<void> {
    if (this.#stopWatching) {
      for (const stop of this.#stopWatching) stop();
      await Promise.all([this.notifications.stop(), handOverClipboard()]);
    }
    this.#instance?.release();
  }

  /** The display stays open, so a shutdown hook can still read from it. */
  #expectDisplay(): void {
    if (!this.#stopWatching) this.#host.ensureEngine();
  }
}
