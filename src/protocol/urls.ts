export const APP_SCHEME = "app";
export const CANONICAL_HOST = "localhost";

/** The schemes that an engine or the desktop handles itself. A page takes any other for one of the app's. */
export const RESERVED_SCHEMES = [
  ...["about", "blob", "data", "file", "ftp", "http", "https", "javascript", "ws", "wss"],
  ...["inspector", "mailto", "resource", "tel", "view-source", "webkit", "webkit-pdfjs-viewer"],
];

export const isCustomScheme = (url: URL): boolean => !RESERVED_SCHEMES.includes(url.protocol.slice(0, -1));

export function parseUrl(text: string, base?: string): URL | undefined {
  try {
    return new URL(text, base);
  } catch {
    return undefined;
  }
}

/** Unlike `url.origin`, this is not "null" for the app's schemes. */
export function originOf(url: URL): string {
  return `${url.protocol}//${url.host}`;
}

export const isWebUrl = (url: URL): boolean => url.protocol === "http:" || url.protocol === "https:";

/** The engine's own rules say which page may load such a URL. */
export const isLocalUrl = (url: URL): boolean =>
  ["about:", "blob:", "data:", "file:", "javascript:"].includes(url.protocol);

/** Whether a browser would hand the URL to another program. */
export const isForOtherProgram = (url: URL): boolean => !isWebUrl(url) && !isLocalUrl(url);

export const withoutFragment = (url: string): string => url.replace(/#.*/s, "");

/** Moves any host other than `localhost` into the path: `app://css/style.css` is `app://localhost/css/style.css`. */
export function canonicalUrl(url: URL): URL {
  if (url.host === CANONICAL_HOST && url.pathname !== "") return url;
  const first = url.host === "" || url.host === CANONICAL_HOST ? "" : `/${url.host}`;
  // The engine gives `app://index.html` a slash that its author never wrote.
  const rest = first && url.pathname === "/" ? "" : url.pathname;
  return new URL(`${url.protocol}//${CANONICAL_HOST}${first + rest || "/"}${url.search}${url.hash}`);
}
