import { listen } from "../platform/addon.js";
import type { MenuBarEvents } from "../platform/menu-bar.js";
import type { AppWindow } from "../window/app-window.js";
import { plainParams } from "./params.js";
import { prepareToShow, runHooks } from "./surface.js";

/** Runs the `onBeforeShow` hooks of a bar's menu as it opens. The toolkit cannot wait, so it changes while open. */
export function runBarHooks(window: AppWindow): void {
  listen<MenuBarEvents>(window.id, {
    menuOpened: async (key) => {
      const { bar, host } = window.menus;
      const submenu = bar?.items.find((item) => item.key === key)?.submenu;
      if (!bar || !submenu) return;
      const params = plainParams(window.url);
      await runHooks(bar, params, host);
      await prepareToShow(submenu, params, host);
    },
  });
}
