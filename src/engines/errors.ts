import { MullionError } from "../protocol/errors.js";

export function windowClosed(): MullionError {
  return new MullionError("WINDOW_CLOSED", "The window is closed. Check `isClosed` first, or create a new window.");
}

export function pageCrashed(): MullionError {
  return new MullionError("PAGE_CRASHED", "The page's process has died. Call reload() to start it again.");
}

export function appQuit(): MullionError {
  return new MullionError("APP_QUIT", "The app has quit. Create a new App to go on.");
}
