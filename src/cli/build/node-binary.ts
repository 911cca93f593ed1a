import { readFile } from "node:fs/promises";
import { MullionError, messageOf } from "../../protocol/errors.js";
import { runProgram } from "../processes.js";

/** Node looks for this text in itself to tell whether it holds an app. */
export const SEA_FUSE = "NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2";

/** The Node that becomes the app's executable. */
export interface NodeBinary {
  path: string;
  version: string;
  /** The libraries that it takes from the system, which official builds have built in. */
  sharedLibraries: string[];
}

const DESCRIBE = "JSON.stringify([process.execPath, process.versions.node, process.config.variables])";

export const USE_OFFICIAL_NODE =
  "Build with an official Node from nodejs.org or a version manager, or give the path of one with --node.";

function unsuitable(path: string, reason: string): MullionError {
  return new MullionError("UNSUITABLE_NODE", `${path} cannot be made into an app: ${reason}. ${USE_OFFICIAL_NODE}`);
}

/** Asks the program itself, since a version manager's `node` is often only a script that starts the real one. */
export async function inspectNode(command: string): Promise<NodeBinary> {
  let description: [string, string, Record<string, unknown>];
  try {
    description = JSON.parse(await runProgram(command, ["--print", DESCRIBE], { cwd: process.cwd(), name: command }));
  } catch (error) {
    throw unsuitable(command, `it does not answer as Node does (${messageOf(error)})`);
  }
  const [path, version, config] = description;
  const [major = 0, minor = 0] = version.split(".").map(Number);
  if (major < 20 || (major === 20 && minor < 19) || major === 21 || (major === 22 && minor < 12)) {
    throw unsuitable(path, `it is Node ${version}, and Mullion needs 20.19, or 22.12 or later`);
  }
  const isOn = (name: string) => String(config[name]) === "true";
  if (isOn("node_shared")) throw unsuitable(path, "it is a small launcher for the shared library libnode");
  if (!isOn("single_executable_application") || !(await readFile(path)).includes(`${SEA_FUSE}:0`)) {
    throw unsuitable(path, "it was compiled without support for single executables");
  }
  const shared = Object.keys(config).filter((name) => name.startsWith("node_shared_") && isOn(name));
  return { path, version, sharedLibraries: shared.map((name) => name.replace("node_shared_", "")) };
}
