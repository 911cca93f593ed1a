import { currentCaller } from "../bridge/call.js";
import { APP, type Id, listen } from "../platform/addon.js";
import { injectedScript } from "../platform/resources.js";
import { type SchemeEvents, schemes } from "../platform/schemes.js";
import { invalidArgument } from "../protocol/errors.js";
import { APP_SCHEME, CANONICAL_HOST, parseUrl } from "../protocol/urls.js";
import { EngineRequests, type SchemeHost } from "./engine-requests.js";
import type { MediaServer } from "./media-server.js";
import { Router } from "./router.js";
import { checkSchemeName, type SchemeSource, toSource } from "./source.js";

export type { SchemeSource };

const callingWindow = (): Id => (currentCaller().window as { id: Id }).id;

/** Answers the requests for the app's schemes. */
export class SchemeServer {
  /** Functions for the page runtime, which reaches them as the built-ins `schemes.<name>`. */
  readonly builtins = {
    mediaUrl: (url: string) => this.#mediaUrl(url),
    keepBodyPart: (ticket: string, part: Uint8Array) => this.#requests.uploads.keepPart(callingWindow(), ticket, part),
  };
  readonly #host: SchemeHost;
  readonly #router = new Router();
  readonly #requests: EngineRequests;
  #startingMedia: Promise<MediaServer> | undefined;
  #media: MediaServer | undefined;
  #stopListening: (() => void) | undefined;

  constructor(host: SchemeHost) {
    this.#host = host;
    this.#requests = new EngineRequests(host, this.#router);
  }

  /** The page that a window opens by default, if the app serves its own scheme. */
  get homeUrl(): string | undefined {
    const source = this.#router.sources.get(APP_SCHEME);
    return source?.folder || source?.handler ? `${APP_SCHEME}://${CANONICAL_HOST}/` : undefined;
  }

  owns(url: URL): boolean {
    return this.#router.owns(url);
  }

  serve(scheme: string, given: SchemeSource): void {
    const name = checkSchemeName(scheme);
    const source = toSource(given);
    if (this.#stopListening && !this.#router.sources.has(name)) schemes.schemeRegister(name);
    this.#router.sources.set(name, source);
  }

  setMimeType(extension: string, type: string): void {
    this.#router.types.set(extension, type);
  }

  /** Gives HTML a URL beside the assets, so that reloading, history and relative paths work for it. */
  publishHtml(window: Id, html: string): string {
    return this.#router.documents.publish(window, html);
  }

  /** The window's top-level document was replaced, or its web process died. */
  documentGone(window: Id): void {
    this.#media?.revoke(window);
  }

  windowClosed(window: Id): void {
    this.documentGone(window);
    this.#requests.windowClosed(window);
    this.#router.windowClosed(window);
  }

  start(): void {
    for (const scheme of this.#router.sources.keys()) schemes.schemeRegister(scheme);
    // While the web process starts. The first request tries again, and reports a failure.
    if (this.#router.sources.get(APP_SCHEME)?.folder) this.#router.types.load().catch(() => {});
    schemes.schemeSetFrameScripts(`${injectedScript("own-frame")}()`, `${injectedScript("foreign-frame")}()`);
    this.#stopListening = listen<SchemeEvents>(APP, {
      schemeRequest: (request) => this.#requests.answer(request),
      schemeAborted: (id) => this.#requests.abort(id),
    });
  }

  stop(): void {
    this.#stopListening?.();
    this.#stopListening = undefined;
    this.#startingMedia?.then((server) => server.close()).catch(() => {});
  }

  async #mediaUrl(text: string): Promise<string> {
    const window = callingWindow();
    const { origin, signal } = currentCaller();
    const url = typeof text === "string" ? parseUrl(text) : undefined;
    if (url && /^(https?|blob|data|file):$/.test(url.protocol)) return url.href;
    if (!url || !this.owns(url)) {
      throw invalidArgument("The argument of mediaUrl()", "a URL of a scheme that the app serves", text);
    }
    this.#startingMedia ??= this.#startMedia();
    const server = await this.#startingMedia;
    signal.throwIfAborted();
    return server.grant(window, origin, url);
  }

  async #startMedia(): Promise<MediaServer> {
    const { MediaServer } = await import("./media-server.js");
    try {
      this.#media = await new MediaServer(this.#router, this.#host.report).listen();
      return this.#media;
    } catch (error) {
      this.#startingMedia = undefined;
      throw error;
    }
  }
}
