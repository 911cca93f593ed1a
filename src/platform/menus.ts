import { commands, type Id } from "./addon.js";

export { systemKeyName, systemLabel } from "./linux/menu-text.js";

export interface Point {
  x: number;
  y: number;
}

export interface NativeShortcut {
  /** One character, or a `systemKeyName`. */
  key: string;
  control: boolean;
  shift: boolean;
  alt: boolean;
  super: boolean;
}

export interface NativeMenuItem {
  /** Stays the same for the life of the item, and so does `type`. */
  key: Id;
  type: "normal" | "checkbox" | "radio" | "separator" | "submenu";
  /** A `systemLabel`. */
  label: string;
  tooltip: string;
  enabled: boolean;
  checked: boolean;
  /** Only shown. `menuSetShortcuts` makes it work. */
  shortcut: NativeShortcut | undefined;
  items: NativeMenuItem[];
}

export type EditCommand = "Undo" | "Redo" | "Cut" | "Copy" | "Paste" | "Delete" | "SelectAll";

export interface MenuCommands {
  /** No items, no bar. Its events go to the window. */
  menuSetBar(window: Id, items: NativeMenuItem[]): void;
  /** The first that matches a key press wins, and the page does not see that press. */
  menuSetShortcuts(window: Id, shortcuts: { key: Id; shortcut: NativeShortcut }[]): void;
  menuSetHasContextMenu(window: Id, has: boolean): void;
  /** Replaces the window's open pop-up. `at` is in CSS pixels; without it, the menu opens at the pointer. */
  menuOpenPopup(window: Id, popup: Id, items: NativeMenuItem[], at: Point | undefined): void;
  menuUpdatePopup(window: Id, popup: Id, items: NativeMenuItem[]): void;
  menuClosePopup(window: Id, popup: Id): void;
  menuEdit(window: Id, command: EditCommand): void;
}

export interface ContextMenuRequest {
  /** A ContextTarget as JSON. */
  target: string;
  /** Null when a key asked for the menu. */
  pointer: Point | null;
  linkUrl: string;
  imageUrl: string;
  mediaUrl: string;
}

export interface WindowMenuEvents {
  menuChosen: Id;
  shortcut: Id;
  contextMenu: ContextMenuRequest;
}

export interface PopupEvents {
  menuChosen: Id;
  /** Follows `menuChosen`, if there is one. */
  menuClosed: null;
}

export const menus = commands<MenuCommands>();
