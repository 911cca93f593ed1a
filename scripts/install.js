// Runs when the package is installed. It never installs system packages.
import { buildNative } from "./lib/native.js";

// Elsewhere the package still installs, so that a project can hold it; starting an app says what is wrong.
if (process.platform === "linux") buildNative();
