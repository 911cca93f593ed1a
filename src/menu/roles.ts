import type { App } from "../app/app.js";
import { type EditCommand, menus } from "../platform/menus.js";
import { pages } from "../platform/page.js";
import type { EditFlags } from "../protocol/context-target.js";
import type { AppWindow } from "../window/app-window.js";

export interface RoleDefinition {
  label: string;
  accelerator?: string;
  run?(app: App, window: AppWindow | undefined): unknown;
  /** The roles of its submenu; "-" is a separator. */
  submenu?: string[];
  /** For editing roles. The page handles their usual keys itself, and a context menu greys them by this flag. */
  editFlag?: keyof EditFlags;
  /** When it is left out of menus. */
  omitted?: "always" | "without devTools";
}

const inWindow =
  (action: (window: AppWindow) => unknown): RoleDefinition["run"] =>
  (_, window) =>
    window && action(window);

const editing = (
  label: string,
  command: EditCommand,
  editFlag: keyof EditFlags,
  accelerator?: string,
): RoleDefinition => ({
  label,
  accelerator,
  editFlag,
  run: inWindow((window) => menus.menuEdit(window.id, command)),
});

const macOnly: RoleDefinition = { label: "", omitted: "always" };

/** Unlike `app.quit()`, this is the user's wish, so each window may object first. */
async function quitUnlessVetoed(app: App): Promise<void> {
  for (const window of app.windows.reverse()) if (!(await window.close())) return;
  await app.quit();
}

export const ROLES = {
  undo: editing("&Undo", "Undo", "canUndo", "CmdOrCtrl+Z"),
  redo: editing("&Redo", "Redo", "canRedo", "CmdOrCtrl+Shift+Z"),
  cut: editing("Cu&t", "Cut", "canCut", "CmdOrCtrl+X"),
  copy: editing("&Copy", "Copy", "canCopy", "CmdOrCtrl+C"),
  paste: editing("&Paste", "Paste", "canPaste", "CmdOrCtrl+V"),
  delete: editing("&Delete", "Delete", "canDelete"),
  selectAll: editing("Select &All", "SelectAll", "canSelectAll", "CmdOrCtrl+A"),
  inspect: {
    label: "&Inspect",
    omitted: "without devTools",
    run: inWindow((window) => pages.pageOpenDevTools(window.id)),
  },
  closeWindow: { label: "&Close", accelerator: "CmdOrCtrl+W", run: inWindow((window) => window.close()) },
  quit: { label: "&Quit", accelerator: "CmdOrCtrl+Q", run: quitUnlessVetoed },
  editMenu: { label: "&Edit", submenu: ["undo", "redo", "-", "cut", "copy", "paste", "delete", "-", "selectAll"] },
  appMenu: macOnly,
  front: macOnly,
  hide: macOnly,
  hideOthers: macOnly,
  pasteAndMatchStyle: macOnly,
  unhide: macOnly,
  unHide: macOnly,
  zoom: macOnly,
} satisfies Record<string, RoleDefinition>;

export type MenuRole = keyof typeof ROLES;
