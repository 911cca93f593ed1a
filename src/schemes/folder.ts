import { closeSync, constants, fstatSync, openSync, readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { join, sep } from "node:path";
import { resolveAppPath } from "../common/app-files.js";
import { invalidArgument, MullionError } from "../protocol/errors.js";
import { pathSegments } from "./path-segments.js";

export interface OpenFile {
  descriptor: number;
  /** As the URL spells it, which decides the content type even if it is a link. */
  name: string;
  stats: Stats;
}

const ABSENT = ["ENOENT", "ENOTDIR", "ENAMETOOLONG", "ELOOP", "ENXIO"];

function unlessAbsent<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch (error) {
    if (ABSENT.includes((error as NodeJS.ErrnoException).code ?? "")) return undefined;
    throw error;
  }
}

function withoutLinks(path: string): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    // On Windows, some RAM disks and virtual drives cannot tell an open file's path. Node can look at each folder.
    if (["UNKNOWN", "EISDIR"].includes((error as NodeJS.ErrnoException).code ?? "")) return realpathSync(path);
    throw error;
  }
}

const realPath = (path: string): string | undefined => unlessAbsent(() => withoutLinks(path));
const startsWithFolder = (root: string, path: string): boolean =>
  (path + sep).startsWith(root.endsWith(sep) ? root : root + sep);

/** Finds the files that URLs name, and none outside its root. It looks synchronously, which is several times faster. */
export class Folder {
  readonly #root: string;
  #realRoot: string;

  constructor(location: string | URL) {
    if (location === "") throw invalidArgument("The folder to serve", "a path or a file URL", location);
    this.#root = resolveAppPath(location);
    const stats = unlessAbsent(() => statSync(this.#root));
    if (!stats?.isDirectory()) {
      const message = stats
        ? `${this.#root} is not a folder. Give the folder that holds it.`
        : `The folder ${this.#root} does not exist. Create it, or correct the path.`;
      throw new MullionError("ASSETS_NOT_FOUND", message);
    }
    this.#realRoot = withoutLinks(this.#root);
  }

  /** Names the file that a path stands for, for one that is not found. */
  describeMissing(urlPath: string): string {
    const name = join(...(pathSegments(urlPath) ?? [urlPath]), urlPath.endsWith("/") ? "index.html" : "");
    return `there is no ${name} in the folder ${this.#root}`;
  }

  /** The caller closes the file. "folder" means that the path, with a slash added, names an index.html. */
  open(urlPath: string): OpenFile | "folder" | undefined {
    const segments = pathSegments(urlPath);
    if (!segments) return undefined;
    if (urlPath.endsWith("/")) segments.push("index.html");
    const path = realPath(join(this.#root, ...segments)) ?? this.#findInOtherForm(segments);
    if (path === undefined || !this.#contains(path)) return undefined;

    // Opening a named pipe would otherwise block.
    const flags = constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOFOLLOW;
    const descriptor = unlessAbsent(() => openSync(path, flags));
    if (descriptor === undefined) return undefined;
    const stats = fstatSync(descriptor);
    if (stats.isFile()) return { descriptor, name: segments.at(-1) ?? "", stats };
    closeSync(descriptor);
    return stats.isDirectory() && !urlPath.endsWith("/") && realPath(join(path, "index.html")) ? "folder" : undefined;
  }

  #contains(path: string): boolean {
    if (startsWithFolder(this.#realRoot, path)) return true;
    // The root may be a link that now points to a newer build.
    this.#realRoot = realPath(this.#root) ?? this.#realRoot;
    return startsWithFolder(this.#realRoot, path);
  }

  /** "é" is one code point or two, depending on the system that saved the file or wrote the link. */
  #findInOtherForm(segments: string[]): string | undefined {
    if (!/[^ -~]/.test(segments.join(""))) return undefined;
    let path = this.#root;
    for (const segment of segments) {
      const names = unlessAbsent(() => readdirSync(path)) ?? [];
      const wanted = segment.normalize();
      const name = names.includes(segment) ? segment : names.find((other) => other.normalize() === wanted);
      if (name === undefined) return undefined;
      path = join(path, name);
    }
    return realPath(path);
  }
}
