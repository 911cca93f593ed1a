import { BAR_HEIGHT, type Settings, type TopCalls } from "../messages.js";
import { BarOffset } from "./bar-offset.js";
import { lastPointer, listen, send } from "./events.js";
import { handleKey } from "./keyboard.js";
import { watchKeys } from "./keys.js";
import { hideFocusMoves } from "./layer.js";
import { LOOK } from "./look.js";
import { Menus } from "./menus.js";
import { Pointer } from "./pointer.js";

/** Makes nothing until there is a menu to show. */
export function startTopFrame(): TopCalls {
  let settings: Settings | undefined;
  let menus: Menus | undefined;
  let lastKey = "";
  const offset = new BarOffset();

  function drawn(): Menus {
    if (menus) return menus;
    menus = new Menus();
    menus.configure(settings as Settings);
    // The wheel scrolls a long menu, and never the page behind it.
    menus.layer.surface.addEventListener("wheel", (event) => {
      event.stopPropagation();
      const list = menus?.open.findLast((each) => each.contains(event));
      if (list && list.element.scrollHeight > list.element.clientHeight && !event.ctrlKey) menus?.closeBelow(list);
      else event.preventDefault();
    });
    return menus;
  }

  function takeRoom(): void {
    const hasBar = settings?.bar.length && !document.fullscreenElement;
    offset.setHeight(settings && hasBar ? BAR_HEIGHT / settings.zoom : 0);
  }

  function closeIfUnfocused(): void {
    menus?.showMnemonics(false);
    if (menus?.isActive && !document.hasFocus()) menus.close();
  }

  hideFocusMoves();
  new Pointer(() => menus);
  listen(["keydown"], ({ key }) => {
    lastKey = menus?.isActive ? "" : key;
    if (key === "Alt") menus?.showMnemonics(true);
    else if (!menus?.isActive) menus?.showMnemonics(false);
    // On Windows, Alt by itself enters and leaves the bar.
    if (key === "Alt" && LOOK === "windows") menus?.close();
  });
  listen(["pointerdown", "blur"], () => {
    lastKey = "";
  });
  listen(["keyup"], ({ key }) => {
    if (key !== "Alt" || !menus || menus.isActive) return;
    const f10 = { key: "f10", control: false, alt: false, shift: false, super: false };
    if (lastKey === "Alt" && LOOK === "windows" && menus.barItems.length > 0) handleKey(menus, { readings: [f10] });
    else menus.showMnemonics(false);
  });
  watchKeys({
    settings: () => settings,
    isActive: () => menus?.isActive ?? false,
    take: (press) => handleKey(drawn(), press),
  });
  listen(["blur"], ({ target }) => target === window && closeIfUnfocused());
  listen(["pagehide"], () => menus?.close());
  listen(["resize"], () => {
    menus?.layOut();
    offset.review();
  });
  listen(["toggle", "fullscreenchange"], ({ target }) => {
    if (target instanceof HTMLDetailsElement) return;
    menus?.layer.raise();
    takeRoom();
  });
  listen(["beforeprint"], () => offset.setHeight(0));
  listen(["afterprint"], takeRoom);
  // An element's `load` never reaches the window.
  document.addEventListener("load", ({ target }) => target instanceof HTMLLinkElement && offset.review(), true);

  return {
    configure(changed) {
      settings = changed;
      takeRoom();
      if (menus) menus.configure(changed);
      else if (changed.bar.length > 0) drawn();
    },
    openPopup(popup, items, at) {
      drawn().openPopup(popup, items, at ?? lastPointer() ?? { x: innerWidth / 2, y: innerHeight / 2 });
      drawn().showMnemonics(lastKey !== "");
    },
    updatePopup: (popup, items) => menus?.updatePopup(popup, items),
    closePopup: (popup) => menus?.closePopup(popup),
    dismiss: () => menus?.close(),
    keyInFrame(press) {
      handleKey(drawn(), press);
      // The frame has guessed that a menu is open.
      if (!drawn().isActive) send({ type: "active", isActive: false });
    },
    blurInFrame: closeIfUnfocused,
  };
}
