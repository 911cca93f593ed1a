import { MullionError } from "../protocol/errors.js";
import { loadAddon } from "./load-addon.js";

/** The number of a window or a request, by which commands and events address it. */
export type Id = number;

/** The target of events that belong to no window or request. */
export const APP: Id = 0;

type Command = (...args: unknown[]) => unknown;
type Handlers = Partial<Record<string, (detail: unknown) => void>>;

const targets = new Map<Id, Set<Handlers>>();
let lastId = APP;
let commandsRun = 0;
let addon: Record<string, Command> | undefined;

export function newId(): Id {
  return ++lastId;
}

/** Changes with every command but the sending of a frame. */
export function commandCount(): number {
  return commandsRun;
}

function dispatch(target: Id, name: string, detail: unknown): void {
  for (const handlers of targets.get(target) ?? []) handlers[name]?.(detail);
}

function attachedAddon(): Record<string, Command> {
  if (!addon) {
    const loaded = loadAddon() as Record<string, Command> & { attach: Command; stopLoop: Command };
    loaded.attach(dispatch);
    // Node turns its loop while it tears down, by when a display that this process started may have gone.
    process.once("exit", () => loaded.stopLoop());
    addon = loaded;
  }
  return addon;
}

function toMullionError(error: unknown): unknown {
  if (error instanceof MullionError || !(error instanceof Error)) return error;
  return new MullionError((error as { code?: string }).code ?? "NATIVE_FAILURE", error.message);
}

/** The addon's commands for one concern. The addon loads when the first of them is called. */
export function commands<Concern extends object>(): Concern {
  const wrapped: Record<string, Command> = Object.create(null);
  return new Proxy(wrapped, {
    get(_, name: string): Command {
      wrapped[name] ??= (...args) => {
        if (name !== "channelSend") commandsRun++;
        try {
          return (attachedAddon()[name] as Command)(...args);
        } catch (error) {
          throw toMullionError(error);
        }
      };
      return wrapped[name];
    },
  }) as Concern;
}

/** Handles a target's events until the returned function, or `forget`, is called. */
export function listen<Events>(
  target: Id,
  handlers: { [Name in keyof Events]: (detail: Events[Name]) => void },
): () => void {
  const all = targets.get(target) ?? new Set();
  targets.set(target, all.add(handlers as Handlers));
  return () => all.delete(handlers as Handlers);
}

/** Drops all of a target's handlers, and with them any of its events that are still queued. */
export function forget(target: Id): void {
  targets.get(target)?.clear();
  targets.delete(target);
}

/** Runs a command that answers later, giving it the id to answer to. */
export async function request<Result>(start: (request: Id) => void): Promise<Result> {
  const id = newId();
  try {
    return await new Promise<Result>((resolve, reject) => {
      listen<{ resolve: Result; reject: { code: string; message: string } }>(id, {
        resolve,
        reject: ({ code, message }) => reject(new MullionError(code, message)),
      });
      start(id);
    });
  } finally {
    forget(id);
  }
}
