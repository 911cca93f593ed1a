// The script of the page that stands in for a redirect.
const withoutFragment = (url: string): string => url.replace(/#.*/s, "");

export default function forward(target: string): void {
  const onlyScrolls = target.includes("#") && withoutFragment(target) === withoutFragment(location.href);
  location.replace(target);
  if (onlyScrolls) location.reload();
  // This page finishes loading only if the window stays, as when the target opened in the browser or was downloaded.
  addEventListener("load", () => window === top && history.back());
}
