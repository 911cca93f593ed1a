export const APP_SCHEME = "app";
export const CANONICAL_HOST = "localhost";

/** Moves any host other than `localhost` into the path: `app://css/style.css` is `app://localhost/css/style.css`. */
export function canonicalUrl(url: URL): URL {
  if (url.host === CANONICAL_HOST && url.pathname !== "") return url;
  const first = url.host === "" || url.host === CANONICAL_HOST ? "" : `/${url.host}`;
  // The engine gives `app://index.html` a slash that its author never wrote.
  const rest = first && url.pathname === "/" ? "" : url.pathname;
  return new URL(`${url.protocol}//${CANONICAL_HOST}${first + rest || "/"}${url.search}${url.hash}`);
}

/** The names along a URL's path, decoded once. Undefined if one of them could be more than a name. */
export function pathSegments(urlPath: string): string[] | undefined {
  const segments = urlPath.split("/").filter(Boolean).map(decodeSegment);
  return segments.some((name) => name === "." || name === ".." || /[/\0]/.test(name)) ? undefined : segments;
}

/** As in browsers, a "%" that starts no escape stands for itself. */
function decodeSegment(segment: string): string {
  return segment.replace(/(?:%[\da-f]{2})+/gi, (escapes) => Buffer.from(escapes.replaceAll("%", ""), "hex").toString());
}
