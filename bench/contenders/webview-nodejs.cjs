// webview-nodejs, which has one window and no schemes. The working directory is the folder in which it is installed.
const { readFileSync, writeSync } = require("node:fs");
const { createRequire } = require("node:module");
const { join } = require("node:path");

const { Webview } = createRequire(join(process.cwd(), "package.json"))("webview-nodejs");
const webview = new Webview();
webview.size(800, 600);
webview.bind("echo", (_, value) => value);
// Its loop blocks Node, so only a synchronous write gets out.
webview.bind("printLine", (_, line) => writeSync(1, `${line}\n`));
webview.html(readFileSync(join(process.argv[2], "index.html"), "utf8"));
webview.show();
