import { setTimeout } from "node:timers/promises";
import { injectedScript } from "../platform/resources.js";
import { MullionError } from "../protocol/errors.js";
import { REDIRECT_STATUSES, redirectDropsBody } from "../protocol/scheme-wire.js";
import { type Reply, type SchemeRequest, textReply } from "./messages.js";

export const MAX_REDIRECTS = 20;
/** A forwarding page that is still there after this long has been refused its navigation. */
const FORWARDING_MS = 1000;

export function badRedirect(url: URL, problem: string): MullionError {
  return new MullionError("BAD_REDIRECT", `${url.href} ${problem}. Correct the Location that its handler sends.`);
}

/** Undefined if the reply is no redirect. */
export function redirectTarget({ status, headers: { location } }: Reply, from: URL): URL | undefined {
  if (location === undefined || !REDIRECT_STATUSES.includes(status)) return undefined;
  if (!URL.canParse(location, from.href)) throw badRedirect(from, "redirects to an invalid URL");
  const target = new URL(location, from);
  if (!location.includes("#")) target.hash = from.hash;
  return target;
}

export function redirected(request: SchemeRequest, status: number, url: URL): SchemeRequest {
  if (!redirectDropsBody(status, request.method)) return { ...request, url };
  const headers = Object.entries(request.headers).filter(([name]) => !name.startsWith("content-"));
  return { ...request, url, method: "GET", body: undefined, headers: Object.fromEntries(headers) };
}

/** The engine follows no redirect from a scheme, so a navigation gets a page that replaces itself. */
export function forwardingPage(target: URL): Reply {
  const url = JSON.stringify(target.href).replaceAll("<", "\\u003c");
  const page = textReply(200, `<!doctype html><script>${injectedScript("forward")}(${url})</script>`, "text/html");
  const chunks = [page.body as Uint8Array];
  // It stays unfinished, so that whoever waits for the load gets that of the target.
  const read = async () => chunks.pop() ?? setTimeout(FORWARDING_MS, undefined, { ref: false });
  return { ...page, body: { read, close() {} } };
}
