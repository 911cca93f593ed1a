import { join } from "node:path";
import { aListOf, rule } from "../../common/validate.js";
import type { Project } from "../project.js";
import { aPath, checkSetting, type Schema } from "../settings.js";

/** The key `mullion.build` of package.json. Paths start at the project's folder. */
export interface BuildSettings {
  name?: string;
  out?: string;
  node?: string;
  id?: string;
  title?: string;
  icon?: string;
  include?: string[];
  exclude?: string[];
  external?: string[];
  workers?: string[];
  deb?: DebSettings;
}

export interface DebSettings {
  maintainer?: string;
  section?: string;
  categories?: string[];
  depends?: string[];
}

const matching = (expected: string, pattern: RegExp) =>
  rule(expected, (value) => typeof value === "string" && pattern.test(value));

export const anExecutableName = matching(
  'letters, digits, dots, hyphens and underscores, such as "my-notes"',
  /^[a-z\d][\w.-]{0,99}$/i,
);

const paths = aListOf("paths", aPath);

const SCHEMA: Schema = {
  name: anExecutableName,
  out: aPath,
  node: aPath,
  id: matching('an app\'s id, such as "org.example.notes"', /^\w[\w.-]{0,199}$/),
  title: matching("the name that people see", /\S/),
  icon: aPath,
  include: paths,
  exclude: paths,
  external: aListOf("package names", matching("a package name", /^(@[^/]+\/)?[^/.][^/]*$/)),
  workers: paths,
  deb: {
    maintainer: matching('a name and an address, such as "Notes Team <notes@example.org>"', /\S/),
    section: matching('a Debian section, such as "editors"', /^[a-z\d/-]+$/),
    categories: aListOf('desktop menu categories, such as "Office"', matching("a category", /^[\w-]+$/)),
    depends: aListOf('Debian packages, such as "ffmpeg (>= 5)"', matching("a package", /^[a-z\d]/)),
  },
};

export function buildSettings({ root, settings }: Project): BuildSettings {
  checkSetting(join(root, "package.json"), "mullion.build", settings.build, SCHEMA);
  return settings.build ?? {};
}
