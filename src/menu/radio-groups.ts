import type { MenuItem } from "./item.js";
import type { Menu } from "./menu.js";

/** A menu's items at every depth. */
export function descendantsOf(menu: Menu): MenuItem[] {
  return menu.items.flatMap((item) => [item, ...(item.submenu ? descendantsOf(item.submenu) : [])]);
}

function rootsOf(menu: Menu): Menu[] {
  const above = [...menu.parents].flatMap((parent) => [...parent.owners]);
  return above.length === 0 ? [menu] : above.flatMap(rootsOf);
}

function runAround(item: MenuItem, menu: Menu): MenuItem[] {
  const { items } = menu;
  const isUngrouped = (other?: MenuItem): boolean => other?.type === "radio" && other.group === undefined;
  let start = items.indexOf(item);
  let end = start;
  while (isUngrouped(items[start - 1])) start--;
  while (isUngrouped(items[end])) end++;
  return items.slice(start, end);
}

/** The other radio items of this one's group, in every menu that holds it. */
export function rivalsOf(item: MenuItem): MenuItem[] {
  const owners = [...item.owners];
  const group =
    item.group === undefined
      ? owners.flatMap((menu) => runAround(item, menu))
      : owners
          .flatMap(rootsOf)
          .flatMap(descendantsOf)
          .filter((other) => other.type === "radio" && other.group === item.group);
  return group.filter((other) => other !== item);
}
