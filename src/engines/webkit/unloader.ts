import { deferred, settlesWithin } from "../../common/deferred.js";
import { Emitter } from "../../common/emitter.js";
import type { Id } from "../../common/ids.js";
import { injectedScript } from "../../common/resources.js";
import { commands, listen, request } from "../../systems/linux/addon.js";
import { LeavingWork } from "../leaving-work.js";
import type { UnloadEvents, Unloader } from "../unload.js";
import type { LoadTracker } from "./loads.js";
import { session } from "./session.js";

const native = commands<{
  unloadAnswer(window: Id, mayLeave: boolean): void;
  /** Causes `closeRequested`, even before a slow page has answered. */
  unloadRunBeforeUnload(window: Id): void;
  /** Hides the window, which from then on refuses most commands. */
  unloadBegin(window: Id): void;
  /** Runs the body of an async function out of the page's sight. */
  unloadRunScript(request: Id, window: Id, body: string): void;
  /** Does nothing unless the top frame is waiting for a response. */
  unloadStopNavigation(window: Id): void;
  unloadReplaceDocument(window: Id): void;
  windowState(window: Id): { visible: boolean; minimized: boolean };
}>();

interface NativeEvents {
  closeRequested: "page" | null;
  unloadObjected: null;
  unloadRequestStarted: [request: number, url: string];
  unloadRequestEnded: number;
  loadCommitted: unknown;
  document: unknown;
  crashed: unknown;
}

/** The handlers must run even if the network process is stuck. */
const NETWORK_ANSWER_SECONDS = 1;

/** For each top document, ahead of its own listeners: keeps the engine from repeating the events at the real end. */
export const UNLOAD_GUARD = `for (const type of ["beforeunload", "visibilitychange", "pagehide", "unload"])
  addEventListener(type, (event) => event.isTrusted && self.hasLeft === true && event.stopImmediatePropagation(), true)`;

/**
 * When WebKit unloads a document it aborts the IndexedDB transactions, Blob reads and requests that the handlers have
 * begun, and it skips the handlers of a page that is still loading. So `pagehide` and `unload` are dispatched by a
 * script, and the document lives on until their work is done.
 */
export class WebKitUnloader extends Emitter<UnloadEvents> implements Unloader {
  readonly #window: Id;
  readonly #gone = deferred<false>();
  readonly #work = new LeavingWork<number>();
  #hasJustRunBeforeUnload = false;
  #wasHidden = false;

  constructor(window: Id, loads: LoadTracker) {
    super();
    this.#window = window;
    const answer = (mayLeave: boolean): void => {
      native.unloadAnswer(window, mayLeave);
      if (!mayLeave) loads.stopped();
    };
    listen<NativeEvents>(window, {
      // The page's own `window.close()` has run the handlers.
      closeRequested: (by) => by === "page" && this.#noteBeforeUnload(),
      unloadObjected: () => this.emit("objected", { answer }),
    });
  }

  async runBeforeUnload(): Promise<void> {
    if (this.#hasJustRunBeforeUnload) return;
    native.unloadRunBeforeUnload(this.#window);
    await this.#run("");
    this.#noteBeforeUnload();
  }

  /** Call it once the window's other listeners are gone. */
  windowClosed(): void {
    const { visible, minimized } = native.windowState(this.#window);
    this.#wasHidden = !visible || minimized;
    native.unloadBegin(this.#window);
    const gone = (): void => this.#gone.resolve(false);
    listen<NativeEvents>(this.#window, {
      loadCommitted: gone,
      document: gone,
      crashed: gone,
      unloadRequestStarted: ([number, url]) => this.#work.requestStarted(number, url),
      unloadRequestEnded: (number) => this.#work.requestEnded(number),
    });
  }

  windowDestroyed(): void {
    this.#gone.resolve(false);
  }

  async unload(answerCalls: () => Promise<void>): Promise<void> {
    await Promise.race([this.#unload(answerCalls), this.#gone.promise]);
  }

  pendingRequests(): string[] {
    return this.#work.pendingUrls;
  }

  async #unload(answerCalls: () => Promise<void>): Promise<void> {
    native.unloadStopNavigation(this.#window);
    if (!this.#hasJustRunBeforeUnload) native.unloadRunBeforeUnload(this.#window);
    await this.#stopAllowedNavigation();
    const hasForeignFrames = await this.#run(`return (${injectedScript("dispatch-unload")})(${this.#wasHidden})`);
    await this.#work.finish((expression) => this.#run(`await ${expression}`), answerCalls);
    if (!hasForeignFrames) return;
    // No script reaches into those, so they get the engine's own events.
    native.unloadReplaceDocument(this.#window);
    await this.#gone.promise;
  }

  /** One that has just been allowed passes through the network process and then the page's before it starts. */
  async #stopAllowedNavigation(): Promise<void> {
    await settlesWithin(NETWORK_ANSWER_SECONDS, session.cookies("http://localhost/"));
    await this.#run("");
    native.unloadStopNavigation(this.#window);
  }

  #noteBeforeUnload(): void {
    this.#hasJustRunBeforeUnload = true;
    setImmediate(() => {
      this.#hasJustRunBeforeUnload = false;
    });
  }

  #run(body: string): Promise<boolean> {
    return request((answer) => native.unloadRunScript(answer, this.#window, body));
  }
}
