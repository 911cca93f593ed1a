import { commands, type Id } from "./addon.js";

export interface PrintCommands {
  /** Answers with false if the user cancels. */
  printWithDialog(request: Id, window: Id): void;
  /** `paper` is a name of the standard PWG 5101.1. */
  printToPdf(
    request: Id,
    window: Id,
    fileUrl: string,
    options: { paper: string | undefined; landscape: boolean },
  ): void;
}

export interface PrintEvents {
  /** The page has called `print()`. */
  printRequested: null;
}

export const printer = commands<PrintCommands>();
