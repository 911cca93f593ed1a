export type {
  FileFilter,
  MessageOptions,
  OpenFileOptions,
  OpenFolderOptions,
  SaveFileOptions,
} from "./dialog-options.js";
export type { Dialogs } from "./dialogs.js";
export type { OpenExternalOptions } from "./open-external.js";
