export interface Command {
  help: string;
  /** Throws to fail. */
  run(args: string[]): Promise<void>;
}

interface Listing {
  summary: string;
  /** Each command's tools load only when it runs. */
  load(): Promise<Command>;
}

export const COMMANDS = new Map<string, Listing>([
  [
    "build",
    {
      summary: "Make one executable, or a .deb, of the app",
      load: () => import("./build/index.js").then(({ BUILD_HELP, build }) => ({ help: BUILD_HELP, run: build })),
    },
  ],
]);

export function helpText(): string {
  const commands = [...COMMANDS].map(([name, { summary }]) => `  ${name.padEnd(15)}${summary}`);
  return `Usage: mullion <command> [options]

Commands:
${commands.join("\n")}

Options:
  -h, --help     Show this text, or a command's: mullion dev --help
  -v, --version  Show Mullion's version`;
}
