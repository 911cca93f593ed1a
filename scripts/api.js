// Writes a report of each entry's public API to api/, so that a change to it shows in review.
// With --check, it writes nothing and fails if a report is out of date.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fail, root } from "./lib/run.js";
import { buildLibrary, installNpmPackages } from "./lib/setup.js";

installNpmPackages();
await buildLibrary();
const { CompilerState, Extractor, ExtractorConfig } = await import("@microsoft/api-extractor");

const committed = join(root, "api");
const fresh = join(root, "node_modules", ".cache", "api");
const manifest = join(root, "package.json");

/** `./ui/jsx-runtime` is reported in `mullion-ui-jsx-runtime.api.md`. */
const entries = Object.entries(JSON.parse(readFileSync(manifest, "utf8")).exports)
  .filter(([, target]) => target.types)
  .map(([path, { types }]) => ({
    report: `${join("mullion", path).replaceAll("/", "-")}.api.md`,
    declarations: join(root, types),
  }));

function configure({ report, declarations }) {
  if (!existsSync(declarations)) fail(`package.json exports ${declarations}, which the build does not make.`);
  const ignored = { default: { logLevel: "none" } };
  return ExtractorConfig.prepare({
    packageJsonFullPath: manifest,
    configObjectFullPath: undefined,
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: declarations,
      newlineKind: "lf",
      compiler: { tsconfigFilePath: join(root, "tsconfig.json") },
      apiReport: {
        enabled: true,
        reportFileName: report,
        reportFolder: fresh,
        reportTempFolder: fresh,
        // A type that is reachable from an export is public, whether or not it has a name there.
        // Those of the JSX runtimes are in the report of mullion/ui already.
        includeForgottenExports: !report.includes("-jsx-"),
      },
      messages: { extractorMessageReporting: ignored, tsdocMessageReporting: ignored },
    },
  });
}

function extractAll() {
  rmSync(fresh, { recursive: true, force: true });
  mkdirSync(fresh, { recursive: true });
  const configs = entries.map(configure);
  const additionalEntryPoints = entries.map(({ declarations }) => declarations);
  const compilerState = CompilerState.create(configs[0], { additionalEntryPoints });
  const messageCallback = (message) => {
    message.handled = message.category === "console";
  };
  for (const config of configs) {
    const { succeeded } = Extractor.invoke(config, { compilerState, localBuild: true, messageCallback });
    if (!succeeded) fail(`the API of ${config.mainEntryPointFilePath} could not be read.`);
  }
}

const read = (folder, name) => (existsSync(join(folder, name)) ? readFileSync(join(folder, name), "utf8") : undefined);

extractAll();
const existing = existsSync(committed) ? readdirSync(committed).filter((name) => name.endsWith(".api.md")) : [];
const names = new Set([...entries.map(({ report }) => report), ...existing]);
const stale = [...names].filter((name) => read(committed, name) !== read(fresh, name));

if (process.argv.includes("--check")) {
  const list = stale.map((name) => `api/${name}`).join(", ");
  if (list) fail(`the public API differs from ${list}. If that is meant, run \`npm run api\` and commit the result.`);
} else {
  mkdirSync(committed, { recursive: true });
  for (const name of stale) {
    const report = read(fresh, name);
    if (report === undefined) rmSync(join(committed, name));
    else writeFileSync(join(committed, name), report);
    console.log(`Updated api/${name}`);
  }
}
