import { isCustomScheme, parseUrl } from "../../protocol/urls.js";
import type { Site } from "../serving.js";
import { type PausedRequest, redirectHeaderOf } from "./requests.js";
import type { Tab } from "./tab.js";

export interface ResponseHost {
  site: Site;
  /** Why the browser has just refused this URL's certificate, if it has. */
  certificateFault(url: string): string | undefined;
  failed(url: string, reason: string): void;
}

const REASONS: Record<string, string> = {
  NameNotResolved: "its host was not found",
  ConnectionRefused: "the connection was refused",
  InternetDisconnected: "there is no network",
  AddressUnreachable: "its host cannot be reached",
  TimedOut: "it timed out",
  AccessDenied: "access was denied",
};

/** Looks at each document's response before the browser does, which would replace the page with an error of its own. */
export function guardResponses(tab: Tab, { site, certificateFault, failed }: ResponseHost): void {
  const { session } = tab;

  function keepPage({ requestId, request, frameId, responseErrorReason: error }: PausedRequest): boolean {
    if (!error || !tab.isTop(frameId)) return false;
    const fault = certificateFault(request.url);
    if (fault || error !== "Aborted") failed(request.url, fault ?? REASONS[error] ?? "the connection failed");
    session.send("Fetch.failRequest", { requestId, errorReason: "Aborted" });
    return true;
  }

  /** Such as a sign-in page's last redirect. */
  function resolveRedirect(paused: PausedRequest): boolean {
    const { requestId, responseStatusCode: responseCode = 0, responseHeaders } = paused;
    const location = redirectHeaderOf(paused);
    const url = location && parseUrl(location.value);
    if (!url || !isCustomScheme(url) || !site.owns(url)) return false;
    location.value = site.resolve(url).href;
    session.send("Fetch.fulfillRequest", { requestId, responseCode, responseHeaders, body: "" });
    return true;
  }

  // The browser asks for this after each load. No page has, and it would reach the app's handlers.
  tab.requests.intercept(
    { urlPattern: "*/favicon.ico", resourceType: "Other" },
    ({ requestId, request, resourceType }) => {
      if (resourceType !== "Other" || !request.url.endsWith("/favicon.ico")) return false;
      session.send("Fetch.failRequest", { requestId, errorReason: "Aborted" });
      return true;
    },
  );

  tab.requests.intercept(
    { urlPattern: "http*", resourceType: "Document", requestStage: "Response" },
    (paused) => paused.resourceType === "Document" && (keepPage(paused) || resolveRedirect(paused)),
  );
}
