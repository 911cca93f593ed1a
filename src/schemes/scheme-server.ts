import { randomUUID } from "node:crypto";
import { statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { extname, join } from "node:path";
import mime from "mime";
import { resolveAppPath } from "../common/app-files.js";
import { APP, type Id, listen } from "../platform/addon.js";
import { type SchemeEvents, type SchemeRequest, schemes } from "../platform/schemes.js";
import { MullionError } from "../protocol/errors.js";
import { APP_SCHEME, canonicalUrl } from "./urls.js";

export type SchemeSource = string | URL;

/** What serving needs to know of the app. */
export interface SchemeHost {
  report(error: unknown, where: string): void;
  /** Whether the window's current top-level document is trusted. */
  showsTrustedPage(window: Id): boolean;
  /** Whether a document of this origin would be trusted in the window. */
  trustsOrigin(window: Id, origin: string): boolean;
}

/** Answers the requests for the app's schemes. */
export class SchemeServer {
  /** Functions for the page runtime, which reaches them as the built-ins `schemes.<name>`. */
  readonly builtins = {};
  readonly #host: SchemeHost;
  readonly #roots = new Map<string, string | undefined>([[APP_SCHEME, undefined]]);
  readonly #types = new Map<string, string>();
  readonly #documents = new Map<string, { window: Id; html: string }>();
  #stopListening?: () => void;

  constructor(host: SchemeHost) {
    this.#host = host;
  }

  /** The page that a window opens by default, if the app has assets. */
  get homeUrl(): string | undefined {
    return this.#roots.get(APP_SCHEME) && `${APP_SCHEME}://localhost/`;
  }

  owns(url: URL): boolean {
    return this.#roots.has(url.protocol.slice(0, -1));
  }

  serve(scheme: string, source: SchemeSource): void {
    const root = resolveAppPath(source);
    if (!statSync(root, { throwIfNoEntry: false })?.isDirectory()) {
      throw new MullionError("ASSETS_NOT_FOUND", `The folder ${root} does not exist. Create it, or correct the path.`);
    }
    if (this.#stopListening && !this.#roots.has(scheme)) schemes.schemeRegister(scheme);
    this.#roots.set(scheme, root);
  }

  setMimeType(extension: string, type: string): void {
    this.#types.set(extension.toLowerCase(), type);
  }

  /** Gives HTML a URL beside the assets, so that reloading, history and relative paths work for it. */
  publishHtml(window: Id, html: string): string {
    const path = `/.mullion-${randomUUID()}`;
    this.#documents.set(path, { window, html });
    return `${APP_SCHEME}://localhost${path}`;
  }

  /** The window's top-level document was replaced, or its web process died. */
  documentGone(_window: Id): void {}

  windowClosed(window: Id): void {
    for (const [path, document] of this.#documents) if (document.window === window) this.#documents.delete(path);
  }

  start(): void {
    for (const scheme of this.#roots.keys()) schemes.schemeRegister(scheme);
    this.#stopListening = listen<SchemeEvents>(APP, { schemeRequest: (request) => this.#answer(request) });
  }

  stop(): void {
    this.#stopListening?.();
  }

  async #answer(request: SchemeRequest): Promise<void> {
    try {
      const url = canonicalUrl(new URL(request.url));
      const html = this.#documents.get(url.pathname)?.html;
      const root = this.#roots.get(url.protocol.slice(0, -1));
      const path = join("/", decodeURIComponent(url.pathname.replace(/\/$/, "/index.html")));
      const body = html === undefined ? root && (await readFile(join(root, path)).catch(() => {})) : Buffer.from(html);
      const known = html === undefined ? (this.#types.get(extname(path)) ?? mime.getType(path)) : "text/html";
      const type = known?.startsWith("text/") ? `${known}; charset=utf-8` : (known ?? "application/octet-stream");
      schemes.schemeRespond(request.id, body ? 200 : 404, [["Content-Type", type]], body || Buffer.from("Not found"));
    } catch (error) {
      this.#host.report(error, `the request for ${request.url}`);
      schemes.schemeRespond(request.id, 500, [], new Uint8Array());
    }
  }
}
