import { check } from "../common/validate.js";
import { expectString, invalidArgument } from "../protocol/errors.js";
import { menusChanged } from "./changes.js";
import { aMenuOrNull, Menu } from "./menu.js";
import type { MenuHost } from "./surface.js";

/** The app's context menus by name. */
export class ContextMenus extends Map<string, Menu> {
  override set(name: string, menu: Menu): this {
    expectString("A context menu's name", name);
    if (!(menu instanceof Menu)) throw invalidArgument(`The context menu "${name}"`, "a Menu", menu);
    menusChanged();
    return super.set(name, menu);
  }

  override delete(name: string): boolean {
    menusChanged();
    return super.delete(name);
  }

  override clear(): void {
    menusChanged();
    super.clear();
  }
}

/** The menus that all of an app's windows share. */
export class AppMenus {
  readonly host: MenuHost;
  readonly named = new ContextMenus();
  #bar: Menu | null = null;

  constructor(host: MenuHost) {
    this.host = host;
  }

  get bar(): Menu | null {
    return this.#bar;
  }

  setBar(menu: Menu | null): void {
    check("The app's menu", menu, aMenuOrNull);
    this.#bar = menu;
    menusChanged();
  }
}
