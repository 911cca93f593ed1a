import { unescape as decodeLeniently } from "node:querystring";
import type { Id } from "../../common/ids.js";
import { isLocalUrl, isWebUrl, parseUrl, withoutFragment } from "../../protocol/urls.js";
import { commands, listen } from "../../systems/linux/addon.js";
import { BLANK } from "../popup.js";
import type { WindowDelegate } from "../window.js";
import type { DragEvents } from "./files/transfers.js";
import { OPEN_INTENT } from "./intents.js";
import type { LoadEvents, LoadTracker } from "./loads.js";
import type { Popups } from "./popups.js";

/** Something that a page, or any frame in it, wants to load. */
interface Destination {
  url: string;
  /** `history` is back, forward and reload. */
  cause: "link" | "form" | "history" | "other";
  /** The server has redirected the top frame's load. */
  redirectsTop: boolean;
  byUser: boolean;
}

/** With `subframes-only`, a load of the top frame ends before its request, in `navigationStopped`. */
type NavigationAnswer = "allow" | "refuse" | "subframes-only";

const native = commands<{
  navigationDecide(window: Id, decision: number, answer: NavigationAnswer, mayAutoplay: boolean): void;
  /** Has the page try a stopped navigation again. */
  navigationResume(window: Id, url: string): void;
}>();

interface NavigationEvents extends Pick<DragEvents, "dropped">, Pick<LoadEvents, "loadCommitted"> {
  navigationRequested: [decision: number, destination: Destination];
  navigationStopped: string;
  /** The URL of a link or form that the top document is about to follow, `OPEN_INTENT`, or "" for none. */
  navigationIntended: string;
  /** There is no `popup` when pages are opening too many. */
  windowRequested: Destination & { popup: Id | null; method: string };
}

const withoutQuery = (url: string): string => url.replace(/[?#].*/s, "");

/**
 * Picks out the navigations to which the link rules apply: those that take the top frame away from the app.
 *
 * The engine asks about the loads of all frames alike. A link or form of the top document is known by its
 * announcement, and refusing it leaves the page untouched. Any other load goes ahead, to be stopped before its
 * request if it turns out to be the top frame's; by then the engine has cancelled the page's running requests.
 */
export class NavigationGuard {
  readonly #window: Id;
  readonly #loads: LoadTracker;
  readonly #host: WindowDelegate;
  #intent = "";
  #dropped: string[] = [];
  #lastUnsure: Destination | undefined;
  #resumed = "";
  /** Until something else loads in the document, no frame but the top one can be asking. */
  #mayHaveFrames = false;
  /** The rules have let the top frame's current load through. */
  #isAdmitted = false;
  /** Counts the top frame's attempts, so that a slow handler cannot revive an earlier one. */
  #attempt = 0;

  constructor(
    window: Id,
    loads: LoadTracker,
    host: WindowDelegate,
    popups: Popups,
    mayAutoplay: (url: string) => boolean,
  ) {
    this.#window = window;
    this.#loads = loads;
    this.#host = host;
    listen<NavigationEvents>(window, {
      navigationIntended: (url) => {
        this.#intent = url;
      },
      navigationRequested: async ([decision, destination]) => {
        const pending = this.#answer(destination);
        const answer = typeof pending === "string" ? pending : await pending;
        if (answer !== "refuse" && !this.#isWithinDocument(destination.url)) this.#mayHaveFrames = true;
        if (!host.isClosed()) native.navigationDecide(window, decision, answer, mayAutoplay(destination.url));
      },
      navigationStopped: (url) => this.#stopped(url),
      windowRequested: ({ popup, method, ...destination }) => {
        // The engine runs a javascript: URL in the blank document.
        const text = /^(about:blank|javascript:|$)/.test(destination.url) ? BLANK : destination.url;
        const url = parseUrl(text);
        if (!url || !this.#isWanted(destination)) return;
        // The engine tells the method only for HTTP.
        const mayHaveBody = destination.cause === "form" && method !== "GET";
        if (popup === null) void host.links.openWindow(url);
        else popups.claim(window, { popup, url: text, mayHaveBody }, (page) => host.links.openWindow(url, page));
      },
      dropped: ({ urls }) => {
        this.#dropped = urls.map((url) => decodeLeniently(parseUrl(url)?.href ?? url));
      },
      loadCommitted: () => {
        this.#attempt++;
        this.#mayHaveFrames = false;
        this.#isAdmitted = false;
      },
    });
  }

  #answer(destination: Destination): NavigationAnswer | Promise<NavigationAnswer> {
    const { url: text, cause, redirectsTop } = destination;
    const url = parseUrl(text);
    if (this.#loads.isAskedFor(text) || (redirectsTop && this.#loads.expectsDocument)) {
      this.#attempt++;
      return "allow";
    }
    if (!url || (cause === "other" && this.#takeDropped(url))) return "refuse";
    const { isBlankPopup, watchesPage } = this.#host.links;
    if (isBlankPopup && this.#host.trusts(text) && !redirectsTop && !this.#host.showsTrustedPage()) return "refuse";
    if (!redirectsTop && this.#host.trusts(text)) this.#isAdmitted = false;
    if (cause === "history" || isLocalUrl(url) || this.#host.trusts(text)) return "allow";
    if (!isWebUrl(url))
      return this.#isWanted(destination) ? this.#askRules(url, destination, cause === "link") : "refuse";
    if (text === this.#resumed) {
      this.#resumed = "";
      return "allow";
    }
    if (!watchesPage || this.#isWithinDocument(text)) return "allow";
    const isOwnLink = this.#takeIntent(destination);
    // A form that names a blank pop-up is announced in its opener, and stopping it would lose its body.
    const isTop = isOwnLink || redirectsTop || (isBlankPopup && cause === "form");
    if (isTop) return this.#askRules(url, destination, isOwnLink);
    this.#lastUnsure = destination;
    return "subframes-only";
  }

  async #askRules(
    url: URL,
    { byUser, redirectsTop }: Pick<Destination, "byUser" | "redirectsTop">,
    isOwnLink = false,
  ): Promise<NavigationAnswer> {
    const attempt = ++this.#attempt;
    const wasAdmitted = redirectsTop && this.#isAdmitted;
    const isAdmitted = await this.#host.links.admits(url, { byUser, wasAdmitted, isOwnLink });
    if (!isAdmitted || attempt !== this.#attempt) return "refuse";
    this.#isAdmitted = true;
    return "allow";
  }

  async #stopped(text: string): Promise<void> {
    const url = parseUrl(text);
    const byUser = this.#lastUnsure?.url === text && this.#lastUnsure.byUser;
    if (!url || (await this.#askRules(url, { byUser, redirectsTop: false })) !== "allow") return;
    this.#resumed = text;
    native.navigationResume(this.#window, text);
  }

  /** Without a click or key, only the app's own top document reaches beyond its window. */
  #isWanted(destination: Destination): boolean {
    const isFromTop = this.#intent === OPEN_INTENT || this.#takeIntent(destination) || !this.#mayHaveFrames;
    return destination.byUser || destination.redirectsTop || (isFromTop && this.#host.showsTrustedPage());
  }

  #isWithinDocument(url: string): boolean {
    return withoutFragment(url) === withoutFragment(this.#loads.url);
  }

  #takeIntent({ url, cause }: Destination): boolean {
    const matches = cause === "form" ? withoutQuery(url) === withoutQuery(this.#intent) : url === this.#intent;
    if (!matches || cause === "other") return false;
    this.#intent = "";
    return true;
  }

  /** The engine would show whatever is dropped on a page that leaves the drop alone. */
  #takeDropped(url: URL): boolean {
    const isDropped = this.#dropped.includes(decodeLeniently(url.href));
    if (isDropped) this.#dropped = [];
    return isDropped;
  }
}
