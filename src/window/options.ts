import { anImage, type ImageSource } from "../common/app-files.js";
import { aBoolean, aListOf, aLocation, aNumberFrom, aString, checkOptions } from "../common/validate.js";
import { aContextMenu, aMenuOrNull, type Menu } from "../menu/menu.js";
import { MullionError } from "../protocol/errors.js";

export interface WindowOptions {
  /** Default: `app://localhost/` when the app has assets, otherwise an empty page. */
  url?: string | URL;
  /** A page to show instead of a URL. */
  html?: string;
  /** Default: follows the page's `<title>`. */
  title?: string;
  /** Of the content. Default 800. */
  width?: number;
  /** Of the content. Default 600. */
  height?: number;
  /** Default: the app's. */
  icon?: ImageSource;
  /** Default true. */
  visible?: boolean;
  /** A menu bar in place of the app's, or `null` for none. */
  menu?: Menu | null;
  /** What a right click opens: a menu, or the name of one in `app.contextMenus`. */
  contextMenu?: Menu | string | null;
  /** The source of a script to run in each top-level page, before the page's own. */
  preload?: string;
  /** Web origins whose top-level pages get `mullion`, such as `http://localhost:5173`. */
  trustedOrigins?: readonly string[];
}

/** X11 allows no more. */
export const aLength = aNumberFrom(1, 32767);

export function checkWindowOptions(options: WindowOptions): void {
  checkOptions("createWindow()", options, {
    url: aLocation,
    html: aString,
    title: aString,
    width: aLength,
    height: aLength,
    icon: anImage,
    visible: aBoolean,
    menu: aMenuOrNull,
    contextMenu: aContextMenu,
    preload: aString,
    trustedOrigins: aListOf("strings", aString),
  });
  if (options.url !== undefined && options.html !== undefined) {
    throw new MullionError("INVALID_ARGUMENT", 'A window shows either "url" or "html". Give only one of them.');
  }
}
