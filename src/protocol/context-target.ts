export interface EditFlags {
  canUndo: boolean;
  canRedo: boolean;
  canCut: boolean;
  canCopy: boolean;
  canPaste: boolean;
  canDelete: boolean;
  canSelectAll: boolean;
}

/** What a page tells of the element for which a context menu is asked. */
export interface ContextTarget {
  /** "named" if the CSS picks one of the app's menus, otherwise the value of `--default-contextmenu`. */
  wish: "named" | "auto" | "show" | "hide";
  menuName: string;
  data: string;
  /** Where a menu that a key asked for should open. */
  anchor: { x: number; y: number };
  selectionText: string;
  isEditable: boolean;
  mediaType: "none" | "image" | "video" | "audio" | "canvas";
  editFlags: EditFlags;
}
