import type { Builtins, DocumentChannel } from "../engines/channel.js";
import { pageCrashed } from "../engines/errors.js";
import type { EngineWindow } from "../engines/window.js";
import { MullionError } from "../protocol/errors.js";
import type { EventListeners } from "../protocol/event-bus.js";
import { limitExceeded } from "../protocol/limits.js";
import { Listeners } from "../protocol/listeners.js";
import { type ConsoleScope, type Message, message } from "../protocol/messages.js";
import { originOf } from "../protocol/urls.js";
import type { AppBridge, BridgeMember } from "./app-bridge.js";
import { Bindings, type BoundFunction } from "./bindings.js";
import { currentCaller } from "./call.js";
import { Connection } from "./connection.js";
import { type Script, toScript } from "./evaluations.js";
import type { LastCalls } from "./last-calls.js";
import type { Trust } from "./trust.js";

export interface WindowBridgeOptions<Window> {
  app: AppBridge<Window>;
  window: Window;
  engine: EngineWindow;
  trust: Trust;
  /** Whether Node has asked for a document that has not arrived yet. */
  expectsDocument(): boolean;
  onConsole(level: string, entry: unknown): void;
}

/** One window's part of the bridge. It outlives the window's documents, and connects to each in turn. */
export class WindowBridge<Window> implements BridgeMember {
  readonly bindings: Bindings;
  readonly listeners: EventListeners<{ window: Window }>;
  readonly #options: WindowBridgeOptions<Window>;
  #connection: Connection<Window> | undefined;
  #absence = noPage();
  #committedUrl = "";
  /** Events for the document that is on its way. */
  #early = { events: [] as Message<"event">[], cost: 0 };
  /** A document has been committed, and its channel is about to open. */
  #isConnecting = false;
  /** An untrusted page runs already, while the connection still carries the last words of the one before. */
  #isOvertaken = false;
  #dropping = false;
  #watchConsole: ConsoleScope | undefined;
  #closure: MullionError | undefined;

  constructor(options: WindowBridgeOptions<Window>) {
    const { app, engine } = options;
    this.#options = options;
    this.bindings = new Bindings({ adopt: app.host.adopt, changed: () => this.namesChanged() });
    this.listeners = new Listeners((error) => app.host.report(error, "an event listener"));
    app.members.add(this);

    engine.page.listen({
      committing: (url) => {
        this.#isOvertaken = !options.trust.allowsUrl(url);
      },
      committed: ({ url }) => {
        this.#committedUrl = url;
        this.#disconnect(navigated());
        this.#absence = noPage();
        this.#isConnecting = true;
      },
      idle: () => {
        this.#isConnecting = false;
        this.#connection?.link.post(message("loadOver"));
      },
      crashed: () => this.#disconnect(pageCrashed()),
    });
    engine.channel.listen({
      document: (channel) => this.#connect(channel),
      failed: (error) => {
        this.#disconnect(error);
        app.host.report(error, "a page");
      },
    });
  }

  get isTrusted(): boolean {
    return !this.#isOvertaken && (this.#connection?.trusted ?? false);
  }

  get hasDocument(): boolean {
    return this.#connection !== undefined;
  }

  get lastCalls(): LastCalls | undefined {
    return this.#connection?.lastCalls;
  }

  emit(event: Message<"event">): void {
    const isEarly = this.#isConnecting || this.#options.expectsDocument();
    if (!isEarly && !this.isTrusted) return;
    if (this.#isFull(isEarly ? this.#early.cost : (this.#connection?.link.backlog ?? 0))) return;
    if (isEarly) {
      this.#early.events.push(event);
      this.#early.cost += event.cost;
    } else {
      this.#connection?.link.post(event);
    }
  }

  /** Passes on the events that were kept for an expected document, which has now come or failed to. */
  releaseEvents(): void {
    const { events } = this.#early;
    this.#early = { events: [], cost: 0 };
    if (this.isTrusted) for (const event of events) this.#connection?.link.post(event);
  }

  namesChanged(): void {
    this.#connection?.sendNames(this.#names());
  }

  /** Forwarding replaces the console's functions, which hides their callers in the inspector, so it is on demand. */
  watchConsole(scope: ConsoleScope): void {
    this.#connection?.link.post(message("watchConsole", 0, scope));
    this.#watchConsole = scope;
  }

  evaluate(script: Script): Promise<unknown> {
    if (this.#closure) return Promise.reject(this.#closure);
    return this.#connection?.evaluate(script) ?? Promise.reject(this.#absence);
  }

  /** From now on the page is still heard, but told nothing except its answers. */
  windowClosed(reason: MullionError): void {
    this.#closure = reason;
    this.#options.app.members.delete(this);
    this.#early = { events: [], cost: 0 };
    this.#connection?.windowClosed(reason);
    this.#connection?.link.post(message("loadOver"));
  }

  /** Hears all that the leaving page has sent so far, and answers it. */
  async answerLastCalls(): Promise<void> {
    if (!this.isTrusted) return;
    await this.#connection?.evaluate(toScript("0", [], this.#options.app.host.codec));
    await this.lastCalls?.settled();
  }

  close(reason: MullionError): void {
    this.#disconnect(reason);
  }

  #connect(channel: DocumentChannel): void {
    const { app, window, engine, trust, onConsole } = this.#options;
    const { url, origin } = channel;
    this.#disconnect(navigated());
    // The page's process reports the first two. The last is this process's own record, should that one be subverted.
    const trusted = trust.allowsDocument(url, origin) && trust.allowsUrl(this.#committedUrl);
    this.#connection = new Connection({
      app,
      window,
      channel,
      origin: trusted ? originOf(new URL(url)) : origin,
      trusted,
      lookUp: (name) => this.bindings.get(name) ?? app.bindings.get(name),
      lookUpBuiltin: (name) => app.builtins.get(name) ?? engineBuiltin(engine.builtins, name),
      onEvent: (name, data) => {
        this.listeners.emit(name, data, { window });
        app.listeners.emit(name, data, { window });
      },
      onConsole,
    });
    this.#connection.admit(this.#names(), this.#watchConsole);
    if (!this.#options.expectsDocument()) this.releaseEvents();
  }

  #disconnect(reason: MullionError): void {
    const connection = this.#connection;
    this.#connection = undefined;
    this.#isConnecting = this.#isOvertaken = false;
    this.#absence = reason;
    connection?.close(reason);
  }

  #names(): string[] {
    return [...this.#options.app.bindings.names(), ...this.bindings.names()];
  }

  /** Reports the first event of each run that is dropped. */
  #isFull(backlog: number): boolean {
    const { codec, report } = this.#options.app.host;
    const wasDropping = this.#dropping;
    this.#dropping = backlog >= codec.limits.backlogBytes;
    if (this.#dropping && !wasDropping) report(limitExceeded("backlogBytes", codec.limits), "events.emit()");
    return this.#dropping;
  }
}

function engineBuiltin(builtins: Builtins, name: string): BoundFunction | undefined {
  const builtin = Object.entries(builtins).find(([key]) => name === `engine.${key}`)?.[1];
  return builtin && ((...args) => builtin(currentCaller(), ...(args as never[])));
}

function noPage(): MullionError {
  return new MullionError(
    "NO_PAGE",
    "The window shows no page that may run scripts. Check that its load succeeded, and that no CSP sandbox forbids them.",
  );
}

function navigated(): MullionError {
  return new MullionError(
    "PAGE_NAVIGATED",
    "The page was replaced before it answered. Try again once the new one has loaded.",
  );
}
