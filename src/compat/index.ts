export { SizeHint } from "./sizing.js";
export { Webview } from "./webview.js";
