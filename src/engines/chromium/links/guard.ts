import { isForOtherProgram, isWebUrl, parseUrl, withoutFragment } from "../../../protocol/urls.js";
import type { Departure, WindowDelegate } from "../../window.js";
import type { StoppedLink } from "../in-page/chromium-links.injected.js";
import type { Presses } from "../presses.js";
import { type PausedRequest, redirectHeaderOf } from "../requests.js";
import type { Tab } from "../tab.js";
import type { TopWorld } from "../top-world.js";

export interface GuardHost {
  delegate: WindowDelegate;
  presses: Presses;
  world: TopWorld;
  resolve(url: URL): URL;
  /** The window is a pop-up that is still being set up, and whose loads are put off until then. */
  isStarting(): boolean;
}

/** While a request is held the page answers no command, for which the app's handler may be waiting. */
const HOLD_MS = 500;

/**
 * Applies the link rules to the top frame. A script stops an app page's own links before they disturb it, and all
 * that are for other programs. Anything else is stopped at its request.
 */
export class LinkGuard {
  readonly #tab: Tab;
  readonly #host: GuardHost;
  /**
   * Navigations that have yet to begin, oldest first, and are settled: by Node, which is not asked about their
   * redirects, or by the rules.
   */
  #settled: { url: string; by: "node" | "rules" }[] = [];
  #current: { isFree: boolean; isAdmitted: boolean; isOwnLink: boolean } | undefined;
  #linkUrl: string | undefined;
  /** Counts the top frame's attempts, so that a slow handler cannot revive an earlier one. */
  #attempt = 0;

  constructor(tab: Tab, host: GuardHost) {
    this.#tab = tab;
    this.#host = host;
    tab.runInEveryFrame("chromium-links", (text) => void this.#stopped(JSON.parse(text)));
    tab.listen({
      navigating: (url) => {
        this.#forget("rules");
        this.#settled.push({ url, by: "node" });
      },
      requestMet: () => this.#forget("node"),
    });
    tab.session.listen({
      "Page.frameRequestedNavigation": ({ frameId, url, reason }) => {
        if (tab.isTop(frameId)) this.#linkUrl = reason === "anchorClick" ? url : undefined;
      },
      "Page.frameStartedNavigating": ({ frameId, url, navigationType }) => {
        if (tab.isTop(frameId)) this.#started(url, navigationType !== "differentDocument");
      },
    });
    const documents = { urlPattern: "http*", resourceType: "Document" } as const;
    tab.requests.intercept(documents, (paused) => this.#judge(paused));
    tab.requests.intercept({ ...documents, requestStage: "Response" }, (paused) => this.#judgeRedirect(paused));
  }

  #forget(by: "node" | "rules"): void {
    this.#settled = this.#settled.filter((settled) => settled.by !== by);
  }

  #started(url: string, isFromHistory: boolean): void {
    const index = this.#settled.findIndex((settled) => withoutFragment(settled.url) === withoutFragment(url));
    // Those before it have been replaced unbegun.
    const by = this.#settled.splice(0, index + 1).at(-1)?.by;
    this.#attempt++;
    this.#current = {
      isFree: isFromHistory || by === "node",
      isAdmitted: by === "rules",
      isOwnLink: url === this.#linkUrl,
    };
  }

  #judge({ requestId, request, frameId, resourceType, redirectedRequestId, ...response }: PausedRequest): boolean {
    const { delegate } = this.#host;
    const isRequest = response.responseStatusCode === undefined && response.responseErrorReason === undefined;
    const current = this.#current;
    const url = parseUrl(request.url + (request.urlFragment ?? ""));
    if (resourceType !== "Document" || !this.#tab.isTop(frameId)) return false;
    // The page has to stay until it has saved its work.
    if (delegate.isClosed()) {
      this.#abort(requestId);
      return true;
    }
    if (!isRequest || (url && !isWebUrl(url)) || this.#host.isStarting()) return false;
    if (!current || current.isFree || (current.isAdmitted && !redirectedRequestId)) return false;
    if (url && delegate.trusts(url.href)) {
      current.isAdmitted = false;
      const isRefused = delegate.links.isBlankPopup && !redirectedRequestId && !delegate.showsTrustedPage();
      if (isRefused) this.#abort(requestId);
      return isRefused;
    }
    if (!delegate.links.watchesPage) return false;
    // The browser takes some hosts that Node does not, such as `xn--a`, and so the rules cannot be asked.
    if (!url) {
      this.#abort(requestId);
      return true;
    }

    let isHeld = true;
    const letGo = (): void => {
      isHeld = false;
      this.#abort(requestId);
    };
    // A form's body could not be sent again.
    const limit = request.method === "GET" ? setTimeout(letGo, HOLD_MS) : undefined;
    const departure = { wasAdmitted: current.isAdmitted, isOwnLink: current.isOwnLink && !redirectedRequestId };
    void this.#admits(url, departure).then((isAdmitted) => {
      clearTimeout(limit);
      current.isAdmitted = isAdmitted;
      if (!isAdmitted) this.#abort(requestId);
      else if (isHeld) this.#tab.session.send("Fetch.continueRequest", { requestId });
      else this.#resume(url, false);
    });
    return true;
  }

  /** Such as a sign-in page's last redirect, to a scheme that only the app's handler knows. */
  #judgeRedirect(paused: PausedRequest): boolean {
    const { requestId, frameId } = paused;
    const location = redirectHeaderOf(paused);
    const url = location && parseUrl(location.value);
    if (!url || !isForOtherProgram(this.#host.resolve(url))) return false;
    this.#abort(requestId);
    if (this.#tab.isTop(frameId)) void this.#admits(url, { wasAdmitted: false, isOwnLink: false });
    return true;
  }

  async #stopped({ url: text, isTop, replaces, isLink }: StoppedLink): Promise<void> {
    const { delegate, presses, resolve } = this.#host;
    const parsed = parseUrl(text);
    if (!parsed) return;
    const url = resolve(parsed);
    if (!isTop && (isWebUrl(url) || !presses.isRecent)) return;
    if (!presses.isRecent && !isWebUrl(url) && !delegate.showsTrustedPage()) return;
    const isOwn = isWebUrl(url) && delegate.trusts(url.href);
    if (isOwn || (await this.#admits(url, { wasAdmitted: false, isOwnLink: isLink }))) this.#resume(url, replaces);
  }

  async #admits(url: URL, departure: Omit<Departure, "byUser">): Promise<boolean> {
    const { delegate, presses } = this.#host;
    if (delegate.isClosed()) return false;
    const attempt = ++this.#attempt;
    const isAdmitted = await delegate.links.admits(url, { ...departure, byUser: presses.isRecent });
    return isAdmitted && attempt === this.#attempt && !delegate.isClosed();
  }

  #resume({ href }: URL, replaces: boolean): void {
    this.#forget("rules");
    this.#settled.push({ url: href, by: "rules" });
    void this.#host.world.call("chromium-links", "go", href, replaces);
  }

  #abort(requestId: string): void {
    this.#tab.session.send("Fetch.failRequest", { requestId, errorReason: "Aborted" });
  }
}
