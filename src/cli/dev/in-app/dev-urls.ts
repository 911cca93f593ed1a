import { APP_SCHEME, canonicalUrl, parseUrl } from "../../../protocol/urls.js";
import type { SchemeHandler } from "../../../schemes/index.js";

/** Where the dev server has what an `app:` URL names. Any other location stays as it is. */
export function onDevServer(location: string | URL, devUrl: string): string | URL {
  const url = parseUrl(String(location));
  if (url?.protocol !== `${APP_SCHEME}:`) return location;
  const { pathname, search, hash } = canonicalUrl(url);
  const base = new URL(devUrl);
  return base.origin + base.pathname.replace(/\/$/, "") + pathname + search + hash;
}

/** Stands in for the folder of assets: GET and HEAD try the dev server, and the rest goes to the app's handler. */
export function proxyTo(devUrl: string, handler: SchemeHandler | undefined): SchemeHandler {
  return async (request) => {
    const { method, signal } = request;
    if (method !== "GET" && method !== "HEAD") return handler?.(request) ?? new Response(null, { status: 405 });
    // fetch() would unpack a compressed body and leave its headers as they were.
    const headers = new Headers({ "accept-encoding": "identity" });
    for (const [name, value] of request.headers) if (name === "accept" || name === "range") headers.set(name, value);
    const response = await fetch(onDevServer(request.url, devUrl), { method, headers, signal });
    // Dev servers answer unknown paths with index.html.
    const isFallback =
      response.headers.get("content-type")?.startsWith("text/html") &&
      !/(\/|\.html)$/.test(new URL(request.url).pathname);
    if (!handler || (response.ok && !isFallback)) return response;
    await response.body?.cancel();
    return handler(request);
  };
}
