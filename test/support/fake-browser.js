import { chmodSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { folderWith } from "./files.js";

/** Makes a script that only takes notes the desktop's browser and mail program. Call it before the app starts. */
export function installFakeBrowser() {
  const folder = folderWith({ opened: "", "xdg-open": `#!/bin/sh\nprintf '%s\\n' "$1" >> "$(dirname "$0")/opened"\n` });
  const [program, log] = [join(folder, "xdg-open"), join(folder, "opened")];
  chmodSync(program, 0o755);
  process.env.PATH = `${folder}:${process.env.PATH}`;

  const types = ["http", "https", "mailto", "file"].map((scheme) => `x-scheme-handler/${scheme}`);
  const launchers = join(process.env.XDG_DATA_HOME, "applications");
  mkdirSync(launchers, { recursive: true });
  writeFileSync(join(launchers, "fake.desktop"), `[Desktop Entry]\nType=Application\nName=Fake\nExec=${program} %u\n`);
  const defaults = types.map((type) => `${type}=fake.desktop\n`).join("");
  writeFileSync(join(process.env.XDG_CONFIG_HOME, "mimeapps.list"), `[Default Applications]\n${defaults}`);

  return {
    opened: () => readFileSync(log, "utf8").split("\n").filter(Boolean),
    forget: () => writeFileSync(log, ""),
  };
}
