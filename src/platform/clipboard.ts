import { commands, type Id } from "./addon.js";

export interface ClipboardCommands {
  /** Answers with "" when there is no text. */
  clipboardReadText(request: Id): void;
  /** Answers with PNG bytes, or null. */
  clipboardReadImage(request: Id): void;
  clipboardWriteText(text: string): void;
  clipboardWriteImage(file: Uint8Array): void;
  /** Whether the contents would go with this process. */
  clipboardIsOurs(): boolean;
  /** Answers when the desktop has taken a copy of the contents, or at once if it takes none. */
  clipboardHandOver(request: Id): void;
}

export const clipboard = commands<ClipboardCommands>();
