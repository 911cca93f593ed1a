import { writeFileSync } from "node:fs";
import { type Id, listen } from "../platform/addon.js";
import { type DownloadEvents, downloads } from "../platform/downloads.js";
import type { PageEvents } from "../platform/page.js";
import { messageOf } from "../protocol/errors.js";
import { type Evaluate, fetchOwnFile } from "./own-downloads.js";
import { type Download, Transfer } from "./transfer.js";

export interface DownloadsHost {
  offer(download: Download): void;
  /** Asked for each download that no listener has named a file for. */
  maySaveUnasked(): boolean;
  /** Whether the app listens, and so sees failures in `done`. */
  isWatched(): boolean;
  /** Whether the URL is of the app's schemes, and the page may read it. */
  isOwn(url: string): boolean;
  evaluate: Evaluate;
  report(error: unknown, where: string): void;
}

/** The engine's number for a download, if it has one. */
type Key = number | symbol;

/** One window's downloads. */
export class Downloads {
  readonly #window: Id;
  readonly #host: DownloadsHost;
  readonly #active = new Map<Key, Transfer>();
  readonly #linkNames = new Map<string, string>();
  #isOver = false;

  constructor(window: Id, host: DownloadsHost) {
    this.#window = window;
    this.#host = host;
    listen<DownloadEvents & Pick<PageEvents, "loadFailed">>(window, {
      loadFailed: ({ url, isDownload }) => isDownload && host.isOwn(url) && this.#saveOwn(Symbol(), url),
      downloadOffered: ({ download, url, name }) =>
        this.#offer(download, url, name).start(host.maySaveUnasked, (draft) =>
          downloads.downloadAccept(window, download, draft),
        ),
      downloadEnded: ({ download, url, failure, wasOffered }) => {
        if (!wasOffered && host.isOwn(url)) return void this.#saveOwn(download, url);
        const transfer = wasOffered ? this.#active.get(download) : this.#offer(download, url, "");
        if (failure) transfer?.fail(failure);
        else transfer?.finish();
      },
    });
  }

  /** Notes the `download` attribute of a link that is about to be followed. */
  noteName(url: string, name: string): void {
    this.#linkNames.set(url, name);
  }

  /** Call it while the native window still exists. */
  dispose(): void {
    this.#isOver = true;
    for (const transfer of this.#active.values()) transfer.fail("its window was closed");
  }

  #offer(key: Key, url: string, name: string): Transfer {
    const transfer = new Transfer(url, name, () => {
      this.#active.delete(key);
      if (typeof key === "number") downloads.downloadRelease(this.#window, key);
    });
    this.#active.set(key, transfer);
    if (!this.#host.isWatched()) transfer.download.done.catch((error) => this.#host.report(error, "a download"));
    this.#host.offer(transfer.download);
    return transfer;
  }

  async #saveOwn(key: Key, url: string): Promise<void> {
    const linkName = this.#linkNames.get(url);
    this.#linkNames.delete(url);
    const file = await fetchOwnFile(url, linkName, this.#host.evaluate).catch(messageOf);
    if (this.#isOver) return;
    if (typeof file === "string") return this.#offer(key, url, linkName ?? "").fail(file);
    const transfer = this.#offer(key, url, file.name);
    await transfer.start(this.#host.maySaveUnasked, (draft) => writeFileSync(draft, file.bytes));
    transfer.finish();
  }
}
