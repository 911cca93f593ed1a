import { anImage, type ImageSource, readIcon } from "../common/app-files.js";
import { aString, check } from "../common/validate.js";
import { type Id, request } from "../platform/addon.js";
import { clipboard } from "../platform/clipboard.js";
import { systemText } from "../platform/system-text.js";
import { MullionError } from "../protocol/errors.js";
import type { DesktopHost } from "./host.js";

const HAND_OVER_MS = 2000;

/** Lets what the app or its pages copied outlive the process. A clipboard manager that hangs is given up on. */
export async function handOverClipboard(): Promise<void> {
  if (!clipboard.clipboardIsOurs()) return;
  await new Promise((resolve) => {
    const timer = setTimeout(resolve, HAND_OVER_MS);
    request(clipboard.clipboardHandOver)
      .then(resolve, resolve)
      .finally(() => clearTimeout(timer));
  });
}

/** The desktop's clipboard. */
export class AppClipboard {
  readonly #host: DesktopHost;

  /** @internal */
  constructor(host: DesktopHost) {
    this.#host = host;
  }

  /** Resolves with "" when the clipboard holds no text. */
  readText(): Promise<string> {
    return this.#read(clipboard.clipboardReadText);
  }

  /** Resolves with PNG bytes, or with `null` when the clipboard holds no image. */
  readImage(): Promise<Buffer | null> {
    return this.#read(clipboard.clipboardReadImage);
  }

  async writeText(text: string): Promise<void> {
    check("The text to copy", text, aString);
    this.#host.ensureEngine();
    clipboard.clipboardWriteText(systemText(text));
  }

  /** Takes an image file in any common format: its path, URL or bytes. */
  async writeImage(image: ImageSource): Promise<void> {
    check("The image to copy", image, anImage);
    this.#host.ensureEngine();
    clipboard.clipboardWriteImage(readIcon(image));
  }

  #read<Contents>(start: (request: Id) => void): Promise<Contents> {
    return new Promise((resolve, reject) => {
      const release = this.#host.hold(() =>
        reject(new MullionError("APP_QUIT", "The app quit before the clipboard was read. Await the read first.")),
      );
      request<Contents>(start).then(resolve, reject).finally(release);
    });
  }
}
