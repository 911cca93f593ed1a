import { InstanceLock, type Launch } from "../platform/desktop.js";
import { MullionError, messageOf } from "../protocol/errors.js";

/** An app that never listens must not collect launches without end. */
const MOST_UNHEARD = 1000;

export interface LaunchHandlers {
  /** Returns false if nothing listens yet. */
  deliver(launch: Launch): boolean;
  unheard(): void;
}

function claim(id: string): InstanceLock | undefined {
  let lock: InstanceLock | undefined;
  try {
    lock = new InstanceLock(id);
    return lock.claim({ args: process.argv.slice(2), cwd: process.cwd() }) ? lock : undefined;
  } catch (cause) {
    lock?.release();
    if (cause instanceof MullionError && cause.code !== "NATIVE_FAILURE") throw cause;
    throw new MullionError(
      "INSTANCE_LOCK_FAILED",
      `The app cannot tell whether it is already running (${messageOf(cause)}). Set XDG_RUNTIME_DIR to a writable folder.`,
      { cause },
    );
  }
}

/** Makes this process the app's one instance. If there is one already, it hands this launch over and exits. */
export class SingleInstance {
  readonly #lock: InstanceLock;
  readonly #handlers: LaunchHandlers;
  readonly #unheard: Launch[] = [];

  constructor(id: string, handlers: LaunchHandlers) {
    this.#lock = claim(id) ?? process.exit(0);
    this.#handlers = handlers;
    this.#lock.listen((launch) => {
      if (this.#unheard.push(launch) > MOST_UNHEARD) this.#unheard.shift();
      this.flush();
      if (this.#unheard.length > 0) handlers.unheard();
    });
  }

  /** Delivers the launches that came before there was a listener. */
  flush(): void {
    while (this.#unheard[0] && this.#handlers.deliver(this.#unheard[0])) this.#unheard.shift();
  }

  stopListening(): void {
    this.#lock.stopListening();
  }

  release(): void {
    this.#lock.release();
  }
}
