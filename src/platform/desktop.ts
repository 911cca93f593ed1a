export { followColorScheme } from "./linux/color-scheme.js";
export { InstanceLock, type Launch } from "./linux/instance-lock.js";
export { Notifier } from "./linux/notifier.js";
export { openWithDefaultProgram } from "./linux/opener.js";
export { TrayIcon } from "./linux/tray-icon.js";
