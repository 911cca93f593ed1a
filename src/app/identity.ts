import { mkdirSync } from "node:fs";
import { basename, extname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { builtApp } from "../platform/built-app.js";
import { cacheHome, dataHome, type EngineOptions } from "../platform/engine.js";
import { MullionError, messageOf } from "../protocol/errors.js";
import type { AppOptions } from "./options.js";

export interface Identity {
  id: string;
  name: string;
  /** Undefined when the app is ephemeral. */
  folders: { data: string; cache: string } | undefined;
}

/** The id of an app that states none. */
export function derivedId(key: string): string {
  return `mullion-${process.getBuiltinModule("node:crypto").createHash("sha256").update(key).digest("hex").slice(0, 16)}`;
}

/** Users' stored data is found by these rules, so changing one needs a migration. */
export function identify(options: AppOptions): Identity {
  // A built app's entry has another path in each version.
  const built = builtApp();
  const entry = process.argv[1] ?? process.cwd();
  const id = options.id ?? built?.id ?? derivedId(options.name ?? built?.key ?? entry);
  const name = options.name ?? options.id ?? built?.name ?? basename(entry, extname(entry));
  if (options.ephemeral) return { id, name, folders: undefined };
  if (options.dataDir === undefined)
    return { id, name, folders: { data: join(dataHome(), id), cache: join(cacheHome(), id) } };
  const data = String(options.dataDir).startsWith("file:")
    ? fileURLToPath(options.dataDir)
    : resolve(String(options.dataDir));
  return { id, name, folders: { data, cache: join(data, "cache") } };
}

/** Creates the folders for web storage, which leave the rest of the app's folders to the app. */
export function prepareStorage({ folders }: Identity): EngineOptions["storage"] {
  if (!folders) return null;
  const storage = { data: join(folders.data, "webview"), cache: join(folders.cache, "webview") };
  try {
    for (const folder of Object.values(storage)) mkdirSync(folder, { recursive: true, mode: 0o700 });
  } catch (cause) {
    throw new MullionError(
      "STORAGE_UNAVAILABLE",
      `The app's storage cannot be created (${messageOf(cause)}). Set "dataDir" to a writable folder, or "ephemeral".`,
      { cause },
    );
  }
  return storage;
}
