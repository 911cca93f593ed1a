import { aString, check } from "../common/validate.js";
import { appQuit } from "../engines/errors.js";
import type { Unsubscribe } from "../protocol/listeners.js";
import type { Services } from "../systems/services.js";
import type { DesktopHost } from "./host.js";
import type { Secrets } from "./secrets.js";
import type { Shell } from "./shell.js";
import type { Shortcuts } from "./shortcuts.js";

type Method = (...args: unknown[]) => Promise<unknown>;

/** The features that few apps use. Their code, and the system's, loads with the first call. */
export class DesktopServices {
  readonly shortcuts = this.#onDemand<Shortcuts>(["register"], async () =>
    (await import("./shortcuts.js")).createShortcuts(this.#host, () => this.load("globalShortcuts")),
  );
  readonly secrets = this.#onDemand<Secrets>(["get", "set", "delete"], async () =>
    (await import("./secrets.js")).createSecrets(await this.load("secrets"), this.#quit.signal),
  );
  readonly shell = this.#onDemand<Shell>(["openPath", "showInFolder", "trash"], async () =>
    (await import("./shell.js")).createShell(await this.load("shell")),
  );
  readonly #host: DesktopHost;
  readonly #loaded = new Map<keyof Services, Promise<object>>();
  readonly #pending = new Set<Promise<unknown>>();
  readonly #awake = new Set<() => void>();
  #quitting: AbortController | undefined;
  #isStopped = false;

  constructor(host: DesktopHost) {
    this.#host = host;
  }

  async load<Name extends keyof Services>(name: Name): Promise<Services[Name]> {
    this.#host.capabilities.expect(name);
    const { id, name: appName, system } = this.#host;
    if (!this.#loaded.has(name)) {
      this.#loaded.set(name, system.services?.[name]?.({ id, name: appName }) as Promise<object>);
    }
    return this.#loaded.get(name) as Promise<Services[Name]>;
  }

  keepAwake(reason: string): Promise<Unsubscribe> {
    return this.#track(async () => {
      check("The reason to keep awake", reason, aString);
      const end = await (await this.load("keepAwake")).keepAwake(reason);
      const endOnce = (): void => void (this.#awake.delete(endOnce) && end());
      this.#awake.add(endOnce);
      return endOnce;
    });
  }

  /** The app has begun to quit, and waits no longer for the user. */
  quitting(): void {
    this.#quit.abort();
  }

  /** The shutdown hooks have run. */
  async stop(): Promise<void> {
    this.#isStopped = true;
    await Promise.allSettled(this.#pending);
    for (const end of this.#awake) end();
    for (const result of await Promise.allSettled(this.#loaded.values())) {
      if (result.status === "fulfilled") (result.value as { close?(): void }).close?.();
    }
  }

  /** Made late, as Node loads its class only then. */
  get #quit(): AbortController {
    this.#quitting ??= new AbortController();
    return this.#quitting;
  }

  /** Stands in for an object whose methods all return promises. Calls keep their order. */
  #onDemand<Api extends object>(methods: (keyof Api)[], create: () => Promise<Api>): Api {
    let api: Promise<Api> | undefined;
    const forward =
      (method: keyof Api): Method =>
      (...args) =>
        this.#track(async () => {
          api ??= create();
          return ((await api)[method] as Method)(...args);
        });
    return Object.fromEntries(methods.map((method) => [method, forward(method)])) as Api;
  }

  /** Keeps the process alive for the work, and has `quit()` wait for it. It needs neither engine nor display. */
  async #track<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.#isStopped) throw appQuit();
    const alive = setInterval(() => {}, 2 ** 30);
    const started = work();
    this.#pending.add(started);
    try {
      return await started;
    } finally {
      this.#pending.delete(started);
      clearInterval(alive);
    }
  }
}
