import { windows } from "../platform/window.js";
import { currentCall } from "./current-call.js";

/** What the page runtime may ask of the calling window, as the built-ins `window.<name>`. */
export const windowBuiltins = {
  close: async (): Promise<void> => void (await currentCall().window.close()),
  setTitle: (title: string): void => currentCall().window.setTitle(title),
  minimize: (): void => currentCall().window.minimize(),
  maximize: (): void => currentCall().window.maximize(),
  restore: (): void => currentCall().window.restore(),
  toggleMaximize: (): void => currentCall().window.toggleMaximize(),
  isMaximized: (): boolean => currentCall().window.isMaximized,
  beginMove: (): void => windows.windowBeginMove(currentCall().window.id),
  nameDownload: (url: string, name: string): void => currentCall().window.downloads.noteName(String(url), String(name)),
  open: (url: string): Promise<void> => currentCall().window.links.openWindow(new URL(url)),
};
