import { type ParseArgsConfig, parseArgs } from "node:util";
import { MullionError, messageOf } from "../protocol/errors.js";
import { didYouMean } from "./suggest.js";

type Flags = NonNullable<ParseArgsConfig["options"]>;
type Parsed<Options extends Flags> = ReturnType<typeof parseArgs<{ options: Options; allowPositionals: true }>>;

/** A mistake on the command line. The command exits with 2. */
export function usageError(problem: string, command?: string): MullionError {
  return new MullionError("USAGE", `${problem} See \`mullion ${command ? `${command} ` : ""}--help\`.`);
}

/** Parses a command's arguments, of which at most `mostPositionals` may be other than flags. */
export function parseCommandLine<const Options extends Flags>(
  command: string,
  args: string[],
  options: Options,
  mostPositionals = 1,
): Parsed<Options> {
  let parsed: Parsed<Options>;
  try {
    parsed = parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    const unknown = /^Unknown option '(.+?)'/.exec(messageOf(error))?.[1];
    if (!unknown) throw usageError(`${messageOf(error).replace(/\.$/, "")}.`, command);
    const known = Object.keys(options).map((name) => `--${name}`);
    throw usageError(`mullion ${command} has no option "${unknown}".${didYouMean(unknown, known)}`, command);
  }
  const extra = parsed.positionals[mostPositionals];
  if (extra !== undefined) throw usageError(`mullion ${command} did not expect "${extra}".`, command);
  return parsed;
}
