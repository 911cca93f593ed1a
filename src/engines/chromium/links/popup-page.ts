import { deferred } from "../../../common/deferred.js";
import type { Position, Size } from "../../frame.js";
import { BLANK, type Popup } from "../../popup.js";
import type { ChromiumPage } from "../page.js";
import type { Session } from "../protocol/session.js";
import type { Tab } from "../tab.js";
import { type OpenRequest, STARTS } from "./open-requests.js";

/** The window that the browser has opened for a pop-up. */
export interface PopupTarget {
  id: string;
  /** Until it is released, this stops each load. */
  guard: Session;
  release(): Promise<unknown>;
  attach(tab: Tab): void;
  close(): void;
}

/** Of the windows that can reach one another. A pop-up shares its opener's. */
export type WindowNames = Map<Tab | PopupPage, string>;

const LEAST_LENGTH = 100;

function numberIn(features: string, names: string): number | undefined {
  const text = new RegExp(`(?:^|[\\s,])(?:${names})\\s*=\\s*(-?\\d+)`, "i").exec(features)?.[1];
  return text === undefined ? undefined : Number(text);
}

const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));

/** Runs in the pop-up. A load that its opener makes has the right referrer, but the opener may have gone. */
function startLoad(key: string, url: string | null, isReplaced: boolean): void {
  const starts: (() => boolean)[] | undefined = Reflect.get(window, Symbol.for(key));
  Reflect.deleteProperty(window, Symbol.for(key));
  const hasStarted = !isReplaced && starts?.map((start) => start()).includes(true);
  if (hasStarted || url === null) return;
  // Or else a window's very first document hands on its global object, in which no script of ours runs again.
  if (!starts) document.open().close();
  location.replace(url);
}

/** A pop-up from its opener's request until its first load. It stays blank until its window has been set up. */
export class PopupPage implements Popup {
  readonly url: string;
  readonly size: Size;
  readonly position: Position | undefined;
  readonly isTied: boolean;
  state: "undecided" | "adopted" | "discarded" = "undecided";
  hasStarted = false;
  readonly names: WindowNames;
  #tab: Tab | undefined;
  readonly #target = deferred<PopupTarget | undefined>();
  /** Where it has been sent in the meantime. */
  #stoppedUrl: string | undefined;

  constructor({ url, features, isTied, screen }: Omit<OpenRequest, "ownName">, names: WindowNames) {
    this.url = url;
    this.names = names;
    this.isTied = isTied;
    const width = clamp(numberIn(features, "width|innerWidth") || 800, LEAST_LENGTH, screen.width);
    const height = clamp(numberIn(features, "height|innerHeight") || 600, LEAST_LENGTH, screen.height);
    this.size = { width, height };
    const [x, y] = [numberIn(features, "left|screenX"), numberIn(features, "top|screenY")];
    this.position =
      x === undefined || y === undefined
        ? undefined
        : { x: clamp(x, 0, screen.width - width), y: clamp(y, 0, screen.height - height) };
  }

  get hasGone(): boolean {
    return this.state === "discarded" || this.#tab?.session.hasEnded === true;
  }

  /** Undefined if the page has not opened it after all. */
  opened(target: PopupTarget | undefined): void {
    this.#target.resolve(target);
    target?.guard.listen({
      "Fetch.requestPaused": ({ requestId, request, frameId }) => {
        if (frameId !== target.id) return void target.guard.send("Fetch.continueRequest", { requestId });
        if (request.method === "GET") this.#stoppedUrl = request.url + (request.urlFragment ?? "");
        // Not held, as the browser would hold back the commands that set the window up.
        target.guard.send("Fetch.failRequest", { requestId, errorReason: "Aborted" });
      },
    });
  }

  discard(): void {
    if (this.state !== "undecided") return;
    this.state = "discarded";
    void this.#target.promise.then((target) => target?.close());
  }

  /** Once the tab's parts have set themselves up. */
  adopt(tab: Tab): void {
    this.state = "adopted";
    this.#tab = tab;
    // Its blank document is there already.
    if (this.url === BLANK) tab.session.amendUnsent("Page.addScriptToEvaluateOnNewDocument", { runImmediately: true });
    void this.#target.promise.then((target) => (target ? target.attach(tab) : tab.lose(undefined)));
  }

  follow(tab: Tab, page: ChromiumPage): void {
    page.loads.beginWith(() => this.#start());
    tab.session.listen({
      "Runtime.executionContextCreated": ({ context: { auxData, origin } }) =>
        auxData?.isDefault && tab.isTop(auxData.frameId) && page.emit("blankOrigin", origin),
    });
  }

  /** Lets the load that its opener has asked for begin. */
  async #start(): Promise<void> {
    const target = await this.#target.promise;
    this.hasStarted = true;
    await target?.release();
    const url = this.#stoppedUrl ?? (this.url === BLANK ? null : this.url);
    const args = JSON.stringify([STARTS, url, this.#stoppedUrl !== undefined]);
    await this.#tab?.session.send("Runtime.evaluate", { expression: `(${startLoad})(...${args})` });
  }
}
