import { Socket } from "node:net";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import type { App } from "../../../app/app.js";
import type { DevHooks } from "../../../app/dev-mode.js";
import { aLocation, isObject } from "../../../common/validate.js";
import { APP_SCHEME, parseUrl } from "../../../protocol/urls.js";
import type { SchemeOptions, SchemeSource } from "../../../schemes/index.js";
import type { AppWindow } from "../../../window/app-window.js";
import type { WindowOptions } from "../../../window/options.js";
import { type Launch, RELOADS_FD } from "../messages.js";
import { onDevServer, proxyTo } from "./dev-urls.js";
import { report } from "./reports.js";

function asOptions(source: SchemeSource): SchemeOptions {
  if (aLocation.test(source)) return { root: source as string | URL };
  return isObject(source) && aLocation.test((source as SchemeOptions).root) ? (source as SchemeOptions) : {};
}

/** The app's side of `mullion dev`: it tells which folders pages come from, reloads them, and uses the dev server. */
export class AppHooks implements DevHooks {
  readonly #devUrl: string | undefined;
  /** By protocol, such as "app:". */
  readonly #folders = new Map<string, string>();
  #app: App | undefined;

  constructor({ devUrl }: Launch) {
    this.#devUrl = devUrl;
  }

  schemeSource(scheme: string, source: SchemeSource, locate: (folder: string | URL) => string): SchemeSource {
    const { root, spa: _, ...rest } = asOptions(source);
    if (!root) return source;
    const name = String(scheme).toLowerCase();
    // The folder holds an old build of the front end, if it exists at all.
    if (name === APP_SCHEME && this.#devUrl) return { ...rest, handler: proxyTo(this.#devUrl, rest.handler) };
    this.#folders.set(`${name}:`, locate(root));
    if (name === APP_SCHEME) this.#watch(locate(root));
    return source;
  }

  windowOptions(options: WindowOptions): WindowOptions {
    if (!this.#devUrl) return options;
    const trustedOrigins = [...(options.trustedOrigins ?? []), new URL(this.#devUrl).origin];
    if (options.html !== undefined) return { ...options, trustedOrigins };
    const url = options.url === undefined ? this.#devUrl : onDevServer(options.url, this.#devUrl);
    return { ...options, trustedOrigins, url };
  }

  windowCreated(window: AppWindow): void {
    window.once("load", () => report({ type: "pageShown" }));
    // Another scheme's folder is watched only once a page comes from it: it may be all of the user's photos.
    window.on("navigate", (location) => {
      const url = parseUrl(location);
      const isLocalFile = url?.protocol === "file:" && url.host === "" && !/%2f/i.test(url.pathname);
      const folder = isLocalFile ? dirname(fileURLToPath(url)) : url && this.#folders.get(url.protocol);
      if (folder && (!isLocalFile || `${folder}/`.startsWith(`${process.cwd()}/`))) this.#watch(folder);
    });
    const devUrl = this.#devUrl;
    const loadUrl = window.loadUrl.bind(window);
    if (devUrl) window.loadUrl = (location) => loadUrl(onDevServer(location, devUrl));
  }

  attach(app: App): void {
    if (!this.#app) {
      const reloads = new Socket({ fd: RELOADS_FD, writable: false });
      reloads.on("data", () => this.#reload()).on("error", () => {});
      reloads.unref();
    }
    this.#app = app;
  }

  #watch(folder: string): void {
    report({ type: "assets", folder, since: Date.now() });
  }

  #reload(): void {
    for (const window of this.#app?.windows ?? []) {
      // It fails when a newer reload overtakes it, or the window closes.
      if (!/^https?:/.test(window.url)) window.reload({ ignoreCache: true }).catch(() => {});
    }
  }
}
