import { readIcon } from "../common/app-files.js";
import { injectedScript } from "../platform/resources.js";
import type { NativeWindowOptions } from "../platform/window.js";
import type { WindowHost } from "./host.js";
import type { WindowOptions } from "./options.js";
import { MAX_LENGTH } from "./window-frame.js";

/** The platform knows neither `transparent` nor hex digits for alpha. */
function plainColor(css: string): string {
  if (css.toLowerCase() === "transparent") return "rgba(0, 0, 0, 0)";
  if (!/^#([\da-f]{4}){1,2}$/i.test(css)) return css;
  const digits = css.length === 5 ? css.slice(1).replace(/./g, "$&$&") : css.slice(1);
  const [red, green, blue, alpha = 0] = Buffer.from(digits, "hex");
  return `rgba(${red}, ${green}, ${blue}, ${alpha / 255})`;
}

/** Fills in the defaults. */
export function nativeOptions<Window>(options: WindowOptions, host: WindowHost<Window>): NativeWindowOptions {
  const { maxWidth, maxHeight, transparent = false } = options;
  const background = options.backgroundColor ?? (transparent ? "transparent" : undefined);
  const hasMaximum = maxWidth !== undefined || maxHeight !== undefined;
  return {
    title: options.title ?? host.name,
    size: { width: options.width ?? 800, height: options.height ?? 600 },
    minSize: { width: Math.max(1, options.minWidth ?? 1), height: Math.max(1, options.minHeight ?? 1) },
    maxSize: hasMaximum ? { width: maxWidth ?? MAX_LENGTH, height: maxHeight ?? MAX_LENGTH } : undefined,
    resizable: options.resizable ?? true,
    frameless: options.frameless ?? false,
    transparent,
    backgroundColor: background === undefined ? undefined : plainColor(background),
    alwaysOnTop: options.alwaysOnTop ?? false,
    parent: options.parent?.id,
    modal: options.modal ?? false,
    icon: options.icon === undefined ? host.icon : readIcon(options.icon),
    devTools: host.devTools,
    preload: options.preload,
    intentScript: `(${injectedScript("navigation-intent")})()`,
  };
}
