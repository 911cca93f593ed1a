import { unescape as decodeLeniently } from "node:querystring";
import { type Id, listen } from "../platform/addon.js";
import type { PageEvents } from "../platform/page.js";
import { parseUrl } from "../protocol/urls.js";

export interface FileDrop {
  /** Absolute paths of files and folders. */
  paths: string[];
  /** In the page's CSS pixels, as for `document.elementFromPoint`. */
  x: number;
  y: number;
}

function localPath(text: string): string[] {
  const url = parseUrl(text);
  return url?.protocol === "file:" && url.host === "" ? [decodeLeniently(url.pathname)] : [];
}

export function watchDrops(window: Id, onDrop: (drop: FileDrop) => void): void {
  listen<Pick<PageEvents, "dropped">>(window, {
    dropped: ({ urls, x, y }) => {
      const paths = urls.flatMap(localPath);
      if (paths.length > 0) onDrop({ paths, x, y });
    },
  });
}
