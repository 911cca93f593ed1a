import { setTimeout as sleep } from "node:timers/promises";
import type { Protocol } from "devtools-protocol";
import { aBoolean, aString, isObject } from "../../../common/validate.js";
import { parseUrl } from "../../../protocol/urls.js";
import { BLANK } from "../../popup.js";
import type { WindowDelegate } from "../../window.js";
import { FIRST_FRAME_URL } from "../channel/wire.js";
import type { Presses } from "../presses.js";
import type { PausedRequest } from "../requests.js";
import type { Tab } from "../tab.js";
import { OPEN_PREFIX, type OpenAnswer, type OpenRequest } from "./open-requests.js";
import { PopupPage, type WindowNames } from "./popup-page.js";
import type { PopupTargets } from "./popup-targets.js";

export interface PopupsHost {
  delegate: WindowDelegate;
  presses: Presses;
  targets: PopupTargets;
  names: WindowNames;
  resolve(url: URL): URL;
  focusRequested(): void;
}

/** How long the page stands still for the app's decision. After that a window opens, and closes if it is refused. */
const DECIDE_MS = 150;
const MOST_UNDECIDED = 5;
/** Word of a key may be overtaken by the request that it has caused. */
const PRESS_MS = 20;
const SMALL_SCREEN = { width: 1280, height: 720 };

/** A page can make the request itself, with any body. */
function readOpenRequest(text: string): OpenRequest | undefined {
  try {
    const asked = JSON.parse(text);
    const { url, name, features, ownName, isTied, screen } = asked;
    const hasScreen = isObject(screen) && [screen.width, screen.height].every(Number.isFinite);
    return [url, name, features, ownName].every(aString.test) && aBoolean.test(isTied) && hasScreen ? asked : undefined;
  } catch {
    return undefined;
  }
}

/**
 * The windows that one window's page wants. The browser would show each at once, most of them as tabs. So a script asks
 * first, and opens a blank one without tabs only if the page needs a handle. A frame that may be sandboxed cannot ask.
 */
export class Popups {
  readonly #tab: Tab;
  readonly #host: PopupsHost;
  readonly #undecided = new Set<PopupPage>();

  constructor(tab: Tab, host: PopupsHost) {
    this.#tab = tab;
    this.#host = host;
    tab.runInEveryFrame("chromium-popups", host.focusRequested, undefined, "page");
    tab.requests.intercept({ urlPattern: FIRST_FRAME_URL }, (paused) => {
      const { url, postData = "" } = paused.request;
      const asksToOpen = url === FIRST_FRAME_URL && postData.startsWith(OPEN_PREFIX);
      if (asksToOpen) void this.#answer(paused, readOpenRequest(postData.slice(OPEN_PREFIX.length)));
      return asksToOpen;
    });
    tab.inEveryProcess(async (session) => session.listen({ "Page.windowOpen": (opening) => this.#unasked(opening) }));
    tab.session.listen({ "Page.frameAttached": () => host.targets.prepare() });
  }

  close(): void {
    for (const popup of this.#undecided) popup.discard();
  }

  async #answer({ requestId, frameId }: PausedRequest, asked: OpenRequest | undefined): Promise<void> {
    const answer = asked && (await this.#decide(asked, this.#tab.isTop(frameId)));
    this.#tab.session.send("Fetch.fulfillRequest", {
      requestId,
      responseCode: 200,
      responseHeaders: [{ name: "Access-Control-Allow-Origin", value: "*" }],
      body: Buffer.from(JSON.stringify(answer ?? { window: "none", url: "" })).toString("base64"),
    });
  }

  async #decide(asked: OpenRequest, isTop: boolean): Promise<OpenAnswer | undefined> {
    const { delegate, presses, targets, names } = this.#host;
    const url = this.#read(asked.url);
    if (!url || delegate.isClosed()) return undefined;
    if (isTop) names.set(this.#tab, asked.ownName);
    if (this.#hasWindowNamed(asked.name)) return { window: "named", url: url.href };
    if (!(isTop && delegate.showsTrustedPage())) {
      if (!presses.isRecent) await sleep(PRESS_MS);
      if (!presses.isRecent) return undefined;
    }
    const { popup, decided } = this.#offer(url, asked);
    if (!popup.isTied) return undefined;
    await Promise.race([decided, sleep(DECIDE_MS)]);
    if (popup.state === "discarded") return undefined;
    targets.expect(this.#tab, popup);
    await targets.prepare();
    return { window: "new", url: url.href };
  }

  /** The browser has opened a window already. Unless it is expected, it is closed. */
  #unasked({ url: text, windowName: name, windowFeatures }: Protocol.Page.WindowOpenEvent): void {
    const { delegate, presses, targets } = this.#host;
    const url = this.#read(text);
    if (!url || targets.expects(this.#tab) || !presses.isRecent || delegate.isClosed()) return;
    // With these it has tabs and an address bar.
    const isTied = !windowFeatures.includes("noopener") && !windowFeatures.includes("menubar");
    const { popup } = this.#offer(url, { name, features: windowFeatures.join(), isTied, screen: SMALL_SCREEN });
    if (popup.isTied) targets.expect(this.#tab, popup);
  }

  #offer(url: URL, asked: Omit<OpenRequest, "url" | "ownName">): { popup: PopupPage; decided: Promise<void> } {
    const isTied = asked.isTied && this.#undecided.size < MOST_UNDECIDED;
    const popup = new PopupPage({ ...asked, url: url.href, isTied }, this.#host.names);
    if (isTied) {
      this.#undecided.add(popup);
      this.#host.names.set(popup, asked.name);
    }
    const decided = this.#host.delegate.links.openWindow(url, popup).finally(() => this.#undecided.delete(popup));
    return { popup, decided };
  }

  #read(text: string): URL | undefined {
    // The browser runs a javascript: URL in the blank document.
    const url = parseUrl(/^(about:blank|javascript:|$)/.test(text) ? BLANK : text);
    return url && this.#host.resolve(url);
  }

  #hasWindowNamed(name: string): boolean {
    const { names } = this.#host;
    for (const owner of names.keys()) {
      const hasGone = owner instanceof PopupPage ? owner.hasGone : owner.session.hasEnded;
      if (hasGone) names.delete(owner);
    }
    return name !== "" && [...names.values()].includes(name);
  }
}
