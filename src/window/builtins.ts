import { currentCall } from "./current-call.js";

/** What the page runtime may ask of the calling window, as the built-ins `window.<name>`. */
export const windowBuiltins = {
  close: async (): Promise<void> => void (await currentCall().window.close()),
  setTitle: (title: string): void => currentCall().window.setTitle(title),
};
