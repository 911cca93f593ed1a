import type { Capabilities, Feature } from "../common/features.js";
import type { WindowOptions } from "./options.js";

/** The options about looks, by the feature that they need, with the value that asks for nothing. */
const OPTIONAL_LOOKS: [Feature, keyof WindowOptions, unknown][] = [
  ["frameless", "frameless", false],
  ["transparent", "transparent", false],
  ["alwaysOnTop", "alwaysOnTop", false],
  ["modalWindows", "modal", false],
  ["hiddenWindows", "visible", true],
  ["sizeLimits", "resizable", true],
  ["sizeLimits", "minWidth", 0],
  ["sizeLimits", "minHeight", 0],
  ["sizeLimits", "maxWidth", undefined],
  ["sizeLimits", "maxHeight", undefined],
];

/** Leaves out what the engine cannot do, so that the app still runs. Each such feature is reported once. */
export function grantedOptions(options: WindowOptions, capabilities: Capabilities): WindowOptions {
  const refused = OPTIONAL_LOOKS.filter(
    ([feature, name, usual]) => (options[name] ?? usual) !== usual && !capabilities.grants(feature),
  );
  return { ...options, ...Object.fromEntries(refused.map(([, name]) => [name, undefined])) };
}
