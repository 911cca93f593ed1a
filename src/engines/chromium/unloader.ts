import { deferred } from "../../common/deferred.js";
import { Emitter } from "../../common/emitter.js";
import { LeavingWork } from "../leaving-work.js";
import type { UnloadEvents, Unloader } from "../unload.js";
import { CloseButton } from "./close-button.js";
import { FrameWorlds } from "./frame-worlds.js";
import { leavesDocument } from "./history.js";
import type { Presses } from "./presses.js";
import type { Tab } from "./tab.js";
import type { TopWorld } from "./top-world.js";

export interface UnloaderHost {
  world: TopWorld;
  presses: Presses;
  askBeforeUnload: boolean;
  closeRequested(): void;
  /** Takes the closed window from the screen. */
  putAway(): void;
  /** Resolves when all that a document has sent before it went has come. */
  lastWords(): Promise<void> | undefined;
}

/** Most pages have left by then, and their windows close without first being minimized. */
const PUT_AWAY_MS = 300;

const LEAVING = 'globalThis["chromium-unload"]';
const HIDE = 'Object.defineProperties(document, { hidden: { value: true }, visibilityState: { value: "hidden" } }), 0';

/**
 * The browser ends a closed window's page half a second after its handlers, with whatever they have begun. So the
 * leaving events are dispatched by a script, and the window is closed when their work is done.
 */
export class ChromiumUnloader extends Emitter<UnloadEvents> implements Unloader {
  readonly #tab: Tab;
  readonly #host: UnloaderHost;
  readonly #worlds: FrameWorlds;
  readonly #button: CloseButton;
  readonly #gone = deferred();
  readonly #work = new LeavingWork<string>();
  /** Which `beforeunload` handlers have run in this turn of the loop. */
  #justRun: { frames: "top" | "all"; objects: boolean } | undefined;
  #isGuarded: boolean;
  #isNavigating = false;

  constructor(tab: Tab, host: UnloaderHost) {
    super();
    this.#tab = tab;
    this.#host = host;
    this.#isGuarded = host.askBeforeUnload;
    this.#worlds = new FrameWorlds(tab);
    this.#button = new CloseButton(tab, host.world, {
      pressed: (objects) => {
        this.#noteBeforeUnload("top", objects);
        host.closeRequested();
      },
      asksUser: () => host.askBeforeUnload && host.presses.hasAny,
    });
    const noteNavigation = (frameId: string, isUnderWay: boolean): void => {
      if (tab.isTop(frameId)) this.#isNavigating = isUnderWay;
    };
    tab.session.listen({
      "Page.frameStartedNavigating": (navigation) => noteNavigation(navigation.frameId, leavesDocument(navigation)),
      "Page.frameNavigated": ({ frame }) => noteNavigation(frame.id, false),
      "Page.frameStoppedLoading": ({ frameId }) => noteNavigation(frameId, false),
    });
    tab.listen({ lost: () => this.#gone.resolve(), stayed: () => this.emit("stayed", null) });
  }

  closingGuarded(): void {
    this.#isGuarded = true;
    void this.#button.arm();
  }

  /** `mayPlay` is for one that has nothing to gain from the user's activation. */
  documentStarted(mayPlay: boolean): void {
    if (mayPlay || this.#isGuarded) void this.#button.arm();
  }

  async runBeforeUnload(): Promise<void> {
    const objects = await this.#dispatchBeforeUnload();
    if (objects && this.#host.presses.hasAny) {
      await new Promise((answer) => this.emit("objected", { answer }));
    }
    this.#noteBeforeUnload("all", false);
  }

  async unload(answerCalls: () => Promise<void>): Promise<void> {
    const gone = (): void => this.#gone.resolve();
    const { session } = this.#tab;
    session.listen({
      "Page.frameNavigated": ({ frame }) => this.#tab.isTop(frame.id) && gone(),
      "Inspector.targetCrashed": gone,
    });
    const slow = setTimeout(this.#host.putAway, PUT_AWAY_MS).unref();
    await Promise.race([this.#gone.promise.then(this.#host.lastWords), this.#unload(answerCalls)]);
    clearTimeout(slow);
  }

  pendingRequests(): string[] {
    return this.#work.pendingUrls;
  }

  async #unload(answerCalls: () => Promise<void>): Promise<void> {
    const worlds = this.#worlds;
    this.#dismissDialogs();
    this.#watchRequests();
    // A navigation that is under way would hold back all that follows. The link guard refuses a later one.
    if (this.#isNavigating) this.#tab.session.send("Page.stopLoading");
    void worlds.evaluate("mullion", `${LEAVING}.silence()`);
    await this.#dispatchBeforeUnload();
    await worlds.evaluate("page", HIDE);
    for (const type of ["visibilitychange", "pagehide", "unload"]) {
      await worlds.evaluate("mullion", `${LEAVING}.dispatch("${type}")`);
    }
    await this.#work.finish((expression) => worlds.evaluate("mullion", expression), answerCalls);
  }

  async #dispatchBeforeUnload(): Promise<boolean> {
    const before = this.#justRun;
    if (before?.frames === "all") return before.objects;
    const objections = await this.#worlds.evaluate("mullion", `${LEAVING}.runBeforeUnload(${before !== undefined})`);
    return before?.objects === true || objections.includes(true);
  }

  #noteBeforeUnload(frames: "top" | "all", objects: boolean): void {
    this.#justRun = { frames, objects };
    setImmediate(() => {
      this.#justRun = undefined;
    });
  }

  #dismissDialogs(): void {
    const { session } = this.#tab;
    const dismiss = (): unknown => session.send("Page.handleJavaScriptDialog", { accept: false });
    session.listen({ "Page.javascriptDialogOpening": dismiss });
    dismiss();
  }

  #watchRequests(): void {
    const ended = ({ requestId }: { requestId: string }): void => this.#work.requestEnded(requestId);
    for (const session of this.#worlds.sessions) {
      session.listen({
        "Network.requestWillBeSent": ({ requestId, request }) => this.#work.requestStarted(requestId, request.url),
        // Its body may have no end.
        "Network.responseReceived": ended,
        "Network.loadingFinished": ended,
        "Network.loadingFailed": ended,
      });
      session.send("Network.enable", { maxTotalBufferSize: 0, maxPostDataSize: 0 });
    }
  }
}
