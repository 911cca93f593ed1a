import { commands, type Id } from "./addon.js";

export interface NativeDialog {
  title: string;
  /** The window that the dialog blocks. */
  parent: Id | undefined;
}

export interface NativeMessageDialog extends NativeDialog {
  type: "info" | "warning" | "error" | "question";
  icon: Uint8Array | undefined;
  message: string;
  detail: string;
  /** Each a `systemLabel`. */
  buttons: string[];
  defaultButton: number;
}

export interface NativeFileDialog extends NativeDialog {
  action: "open" | "folder" | "save";
  /** A `systemLabel`. */
  buttonLabel: string | undefined;
  folder: string | undefined;
  /** The file in `folder` to select, or the name to suggest. */
  name: string | undefined;
  multiple: boolean;
  showHidden: boolean;
  /** Extensions have no dot, match in any letter case, and may be "*". */
  filters: { name: string; extensions: string[] }[];
}

export interface DialogCommands {
  /** Answers with the button's index. */
  dialogShowMessage(dialog: Id, options: NativeMessageDialog): void;
  /** Answers with the paths. */
  dialogShowFiles(dialog: Id, options: NativeFileDialog): void;
  /** Does nothing if the dialog has closed. */
  dialogDismiss(dialog: Id): void;
}

export interface DialogEvents<Answer> {
  /** The dialog has closed. Null if it was cancelled. */
  answered: Answer | null;
}

export const dialogs = commands<DialogCommands>();
