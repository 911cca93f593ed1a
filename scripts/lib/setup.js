import { buildNative } from "./native.js";
import { run } from "./run.js";
import { whenChanged } from "./stamps.js";
import { installSystemPackages, packagesFor } from "./system-packages.js";
import { buildTypeScript } from "./typescript.js";

/**
 * Installs the system and npm packages that are missing.
 * @param {(keyof typeof packagesFor)[]} purposes
 */
export async function install(purposes) {
  installSystemPackages(purposes.flatMap((purpose) => packagesFor[purpose]));
  await whenChanged({ stamp: "node_modules/.stamp", inputs: ["package-lock.json"] }, () => {
    console.log("Installing npm packages");
    run("npm", ["ci", "--ignore-scripts", "--include=dev", "--no-audit", "--no-fund"]);
  });
}

/**
 * Installs and builds whatever is missing or out of date.
 * @param {(keyof typeof packagesFor)[]} [purposes] Beyond building.
 */
export async function setUp(purposes = []) {
  await install(["build", ...purposes]);
  const nativeInputs = ["binding.gyp", "native/addon", "native/common", "native/extension", "native/gtk"];
  await whenChanged({ stamp: "build/Release/.stamp", inputs: nativeInputs }, () => {
    console.log("Building the native addon");
    buildNative({ warningsAreErrors: Boolean(process.env.CI) });
  });
  await whenChanged({ stamp: "dist/.stamp", inputs: ["src", "tsconfig.json", "scripts/lib/typescript.js"] }, () => {
    console.log("Building the TypeScript");
    return buildTypeScript();
  });
}
