import { FINAL_URL_HEADER } from "../protocol/scheme-wire.js";
import { APP_SCHEME, canonicalUrl, withoutFragment } from "../protocol/urls.js";
import { ContentTypes } from "./content-types.js";
import { Documents } from "./documents.js";
import { fileReply } from "./file-reply.js";
import { handlerReply } from "./handler-reply.js";
import { discard, NO_BYTES, onlyReads, type Reply, type SchemeRequest, textReply } from "./messages.js";
import { badRedirect, forwardingPage, MAX_REDIRECTS, redirected, redirectTarget } from "./redirects.js";
import type { Source } from "./source.js";

/** Decides what the app's schemes answer, whether the engine asks or the media server. */
export class Router {
  /** By scheme. The app's own is always there, for the documents. */
  readonly sources = new Map<string, Source>([[APP_SCHEME, {}]]);
  readonly types = new ContentTypes();
  readonly documents = new Documents();
  /** How many forwarding pages each window has been sent in a row. */
  readonly #forwards = new Map<number, number>();

  owns(url: URL): boolean {
    return this.sources.has(url.protocol.slice(0, -1));
  }

  /** The reply once redirects among the app's schemes have been followed. */
  async follow(first: SchemeRequest): Promise<Reply> {
    const canonical = canonicalUrl(first.url);
    if (first.isNavigation && first.method === "GET" && canonical !== first.url) return forwardingPage(canonical);
    const forwards = first.isNavigation ? (this.#forwards.get(first.window) ?? 0) : 0;
    if (first.isNavigation) this.#forwards.delete(first.window);

    let request = first;
    for (let hops = forwards; ; hops++) {
      const reply = await this.reply(request);
      const target = redirectTarget(reply, canonicalUrl(request.url));
      if (!target || (!first.isNavigation && !this.owns(target))) {
        if (request !== first) reply.headers[FINAL_URL_HEADER] = withoutFragment(request.url.href);
        return reply;
      }
      discard(reply);
      if (hops >= MAX_REDIRECTS) throw badRedirect(first.url, `is redirected more than ${MAX_REDIRECTS} times`);
      const isOwn = this.owns(target);
      request = redirected(request, reply.status, isOwn ? canonicalUrl(target) : target);
      if (!isOwn && (request.method !== "GET" || !/^https?:$/.test(target.protocol))) {
        throw badRedirect(first.url, `redirects to ${target.href}, but only a GET for the web can leave the app`);
      }
      if (first.isNavigation && request.method === "GET") {
        if (isOwn) this.#forwards.set(first.window, hops + 1);
        return forwardingPage(request.url);
      }
    }
  }

  /** The reply of the URL's own source, which may be a redirect. */
  async reply(given: SchemeRequest): Promise<Reply> {
    const request = { ...given, url: canonicalUrl(given.url) };
    const document = request.method === "GET" && this.documents.reply(request.window, request.url);
    if (document) return document;
    const source = this.sources.get(request.url.protocol.slice(0, -1)) ?? {};
    if (source.folder) await this.types.load();
    let reply = this.#fromFolder(source, request, request.url.pathname);
    reply ??= source.handler ? await handlerReply(source.handler, request) : refusal(request);
    const shell = reply.status === 404 && source.spa && request.isNavigation && this.#fromFolder(source, request, "/");
    if (shell) {
      discard(reply);
      reply = shell;
    }
    if (source.headers) reply.headers = { ...source.headers, ...reply.headers };
    return reply;
  }

  windowClosed(window: number): void {
    this.documents.windowClosed(window);
    this.#forwards.delete(window);
  }

  #fromFolder({ folder }: Source, request: SchemeRequest, path: string): Reply | undefined {
    const found = onlyReads(request.method) ? folder?.open(path) : undefined;
    if (found !== "folder") return found && fileReply(found, request, this.types);
    const location = new URL(request.url);
    location.pathname += "/";
    return { status: 301, headers: { location: location.href }, body: NO_BYTES };
  }
}

function refusal({ method, url }: SchemeRequest): Reply {
  if (onlyReads(method)) return textReply(404, `Not found: ${url.href}`);
  const reply = textReply(405, `A folder cannot answer ${method}. Give app.serve() a handler.`);
  reply.headers.allow = "GET, HEAD";
  return reply;
}
