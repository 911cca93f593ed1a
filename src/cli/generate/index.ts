import { relative, resolve } from "node:path";
import { MullionError } from "../../protocol/errors.js";
import { loadProject, type Project } from "../project.js";
import { say, step } from "../terminal.js";
import { parseCommandLine, usageError } from "../usage.js";
import type { Generator } from "./generator.js";

export const help = `Usage: mullion generate [file] [--out DIR]

Reads the type of the \`api\` that the file exports, without running it, and writes for pages
one module a service, the types and enums that they use, and declarations for \`mullion\`.
Both arguments default to "mullion.generate" in package.json.

Options:
  -o, --out DIR   The folder to write to`;

/** Loading the compiler takes a while, so it waits until there is work for it. */
async function createGenerator(file: string, out: string): Promise<Generator> {
  const { Generator } = await import("./generator.js");
  return new Generator(file, out);
}

/** The generator that "mullion.generate" asks for, if it is set. */
export async function configuredGenerator({ root, settings: { generate } }: Project): Promise<Generator | undefined> {
  if (generate === undefined) return undefined;
  if (generate.file && generate.out) return createGenerator(resolve(root, generate.file), resolve(root, generate.out));
  throw new MullionError(
    "INVALID_SETTINGS",
    '"mullion.generate" in package.json needs both "file" and "out". Add the missing one.',
  );
}

/** Does nothing unless the project sets "mullion.generate". */
export async function generateConfigured(project: Project): Promise<void> {
  const generator = await configuredGenerator(project);
  if (generator) await step("Generating types", () => generator.run());
}

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseCommandLine("generate", args, { out: { type: "string", short: "o" } });
  const { root, settings } = loadProject();
  const choose = (given: string | undefined, setting: string | undefined): string | undefined =>
    given ? resolve(given) : setting && resolve(root, setting);
  const file = choose(positionals[0], settings.generate?.file);
  const out = choose(values.out, settings.generate?.out);
  if (!file) throw usageError('Name the file that exports `api`, or set "mullion.generate.file".', "generate");
  if (!out) throw usageError('Name the folder to write to with --out, or set "mullion.generate.out".', "generate");

  const { functions, changed } = await step("Generating types", async () => (await createGenerator(file, out)).run());
  const count = `${functions} function${functions === 1 ? "" : "s"}`;
  say(`${relative(".", out) || "."} ${changed ? "now has" : "already has"} ${count}.`);
}
