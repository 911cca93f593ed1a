import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fail, run, succeeds } from "./run.js";

const REQUIREMENTS = [
  ["a C++ compiler", process.env.CXX?.split(" ")[0] ?? "g++", ["--version"]],
  ["make", "make", ["--version"]],
  ["Python 3", "python3", ["--version"]],
  ["pkg-config", "pkg-config", ["--version"]],
  ["the headers of WebKitGTK 2.40 or later", "pkg-config", ["--atleast-version=2.40", "webkit2gtk-4.1"]],
];

const REMEDY = `Install them, then install again:
  Debian, Ubuntu:  sudo apt install g++ make python3 pkg-config libwebkit2gtk-4.1-dev
  Fedora:          sudo dnf install gcc-c++ make python3 pkgconf webkit2gtk4.1-devel
  Arch:            sudo pacman -S base-devel python webkit2gtk-4.1`;

/** The installation of the running Node, if it includes the headers. */
export function nodeInstallation() {
  const prefix = dirname(dirname(process.execPath));
  return existsSync(join(prefix, "include", "node", "node_api.h")) ? prefix : undefined;
}

/**
 * Builds the addon and the extension from binding.gyp, with the node-gyp that the package manager provides.
 * @param {{ warningsAreErrors?: boolean }} [options]
 */
export function buildNative({ warningsAreErrors = false } = {}) {
  const missing = REQUIREMENTS.filter(([, command, args]) => !succeeds(command, args)).map(([name]) => name);
  if (missing.length > 0) fail(`cannot build the native addon without ${missing.join(", ")}.\n${REMEDY}`);

  const installation = nodeInstallation();
  // Without --nodedir, node-gyp downloads headers that are already here.
  const args = [
    "configure",
    "build",
    "--jobs=max",
    "--loglevel=error",
    ...(installation ? [`--nodedir=${installation}`] : []),
  ];
  const env = {
    MAKEFLAGS: "--silent --no-print-directory",
    CXXFLAGS: `${process.env.CXXFLAGS ?? ""} ${warningsAreErrors ? "-Werror" : ""}`,
  };
  const bundled = process.env.npm_config_node_gyp;
  if (bundled) run(process.execPath, [bundled, ...args], env);
  else run("node-gyp", args, env);
}
