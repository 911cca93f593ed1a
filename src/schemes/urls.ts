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
