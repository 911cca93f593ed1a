import { dirname, relative } from "node:path";
import ts from "#typescript";
import { calleeName, visitAll } from "./syntax.js";

/** Matches every module that `relocate` could change, and is much quicker than parsing. */
export const ASKS_FOR_LOCATION = /\b(import\.meta|__dirname|__filename|require\.(resolve|main))\b/;

/** Goes before each bundle. esbuild leaves the name `require` free for this. */
export const BANNER = `import * as __mullionModule from "node:module";
import * as __mullionPath from "node:path";
import * as __mullionUrl from "node:url";
const require = __mullionModule.createRequire(import.meta.url);
function __mullionMeta(path, main) {
  const filename = __mullionPath.join(import.meta.dirname, path);
  const url = __mullionUrl.pathToFileURL(filename).href;
  const resolve = (name) => (name.startsWith(".") ? new URL(name, url).href : import.meta.resolve(name));
  return { url, filename, dirname: __mullionPath.dirname(filename), resolve, main };
}`;

const isCreateRequire = (node: ts.Node | undefined): boolean =>
  node !== undefined && ts.isCallExpression(node) && calleeName(node) === "createRequire";

const nameOf = (node: ts.Node): string =>
  ts.isIdentifier(node) || ts.isPropertyAccessExpression(node) ? node.getText() : "";

/** What the module declares, at any depth, and which of those names hold a result of `createRequire`. */
function declarations(file: ts.SourceFile): { declared: Set<string>; requirers: Set<string> } {
  const declared = new Set<string>();
  const requirers = new Set<string>();
  visitAll(file, (node) => {
    const binds = ts.isVariableDeclaration(node) || ts.isBindingElement(node) || ts.isImportSpecifier(node);
    if (!(binds || ts.isParameter(node)) || !ts.isIdentifier(node.name)) return;
    declared.add(node.name.text);
    if (ts.isVariableDeclaration(node) && isCreateRequire(node.initializer)) requirers.add(node.name.text);
  });
  return { declared, requirers };
}

/** Whether the identifier names a property, as opposed to a variable. */
function isPropertyName(node: ts.Identifier): boolean {
  const parent = node.parent as ts.Node & { name?: ts.Node; propertyName?: ts.Node };
  if (ts.isShorthandPropertyAssignment(parent) || ts.isVariableDeclaration(parent)) return false;
  return parent.name === node || parent.propertyName === node;
}

/**
 * Rewrites a module so that, inside the bundle of `script`, it still sees itself at its own place among the app's
 * files. Lines keep their numbers.
 */
export function relocate(source: string, path: string, script: string): string {
  const file = ts.createSourceFile(path, source, ts.ScriptTarget.Latest, true);
  const { declared, requirers } = declarations(file);
  const meta = `__mullionMeta(${JSON.stringify(relative(dirname(script), path))}, ${path === script})`;
  const variables = new Map<string, string>();
  if (!declared.has("__dirname")) variables.set("__dirname", `${meta}.dirname`);
  if (!declared.has("__filename")) variables.set("__filename", `${meta}.filename`);
  // The bundler follows only calls of the global `require`, so the module's own must give up that name.
  if (requirers.has("require")) variables.set("require", "__mullionRequire");

  function replacement(node: ts.Node): string | undefined {
    const { parent } = node;
    if (ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword) return meta;
    if (parent && ts.isCallExpression(parent) && parent.expression === node) {
      const requires = isCreateRequire(node) || (ts.isIdentifier(node) && requirers.has(node.text));
      if (requires && parent.arguments[0] && ts.isStringLiteralLike(parent.arguments[0])) return "require";
    }
    if (ts.isPropertyAccessExpression(node) && !declared.has("require") && node.getText() === "require.resolve") {
      return `__mullionModule.createRequire(${meta}.url).resolve`;
    }
    if (ts.isBinaryExpression(node) && [node.left, node.right].map(nameOf).sort().join() === "module,require.main") {
      return String((path === script) !== node.operatorToken.getText().startsWith("!"));
    }
    if (!ts.isIdentifier(node) || !variables.has(node.text) || isPropertyName(node)) return undefined;
    return `${ts.isShorthandPropertyAssignment(parent) ? `${node.text}: ` : ""}${variables.get(node.text)}`;
  }

  let result = "";
  let copiedUpTo = 0;
  visitAll(file, (node) => {
    const text = replacement(node);
    if (text === undefined) return;
    result += source.slice(copiedUpTo, node.getStart()) + text;
    copiedUpTo = node.end;
    return "skip children";
  });
  return result + source.slice(copiedUpTo);
}
