#!/usr/bin/env node
import { COMMANDS, helpText } from "./commands.js";
import { ownPackage } from "./own-package.js";
import { refuseRecursion } from "./processes.js";
import { didYouMean } from "./suggest.js";
import { reportFailure } from "./terminal.js";
import { usageError } from "./usage.js";

const HELP_FLAGS = ["--help", "-h"];

function loadCommand(name: string) {
  const command = COMMANDS.get(name);
  if (command) return command.load();
  const kind = name.startsWith("-") ? "option" : "command";
  const hint = didYouMean(name, [...COMMANDS.keys(), "--help", "--version"]);
  throw usageError(`There is no ${kind} "${name}".${hint}`);
}

async function main([name, ...args]: string[]): Promise<void> {
  if (name === "--version" || name === "-v") return console.log(ownPackage().version);
  if (name === undefined || name === "help" || HELP_FLAGS.includes(name)) {
    return console.log(args[0] === undefined ? helpText() : (await loadCommand(args[0])).help);
  }
  const command = await loadCommand(name);
  const ownArgs = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;
  if (ownArgs.some((arg) => HELP_FLAGS.includes(arg))) return console.log(command.help);
  if (name === "dev" || name === "build") refuseRecursion(name);
  await command.run(args);
}

try {
  await main(process.argv.slice(2));
} catch (error) {
  process.exitCode = reportFailure(error);
}
