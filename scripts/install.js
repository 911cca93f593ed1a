// Runs when the package is installed as a dependency. It never installs system packages.
import { buildNative, missingRequirements } from "./lib/native.js";
import { INSTALL_ENGINE, isCheckout, tryPrebuilt } from "./lib/prebuilt.js";

const say = (message) => console.error(`mullion: ${message}`);

function install() {
  if (process.platform !== "linux") {
    // The package still installs, so that a project can hold it; starting an app says what is wrong.
    return say(`${process.platform} is not supported. The package is installed, but its apps run only on Linux.`);
  }
  if (process.env.MULLION_BUILD_FROM_SOURCE) return buildNative();

  const problem = tryPrebuilt();
  if (!problem) return;
  if (problem.missingLibrary && missingRequirements().length > 0) {
    // No failure: the prebuilt addon starts working once the library is there, and type checks need neither.
    return say(`apps will not start until the system library ${problem.missingLibrary} is there.\n${INSTALL_ENGINE}`);
  }
  say(`building the native addon from source, as ${problem.reason}.`);
  buildNative();
}

// A checkout is built by the `prepare` script.
if (!isCheckout) install();
