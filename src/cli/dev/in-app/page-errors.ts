import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { packageFolder } from "../../../common/resources.js";
import { type Place, placesIn } from "../../../protocol/places.js";
import { paint } from "../../terminal.js";
import type { SourcePlaces } from "./source-places.js";

const MOST_PLACES = 5;
const LONGEST_TEXT = 4000;
/** A page that fails in every frame must not bury the terminal. */
const MOST_PER_SECOND = 20;

/** A page's text must not steer the terminal. */
const withoutControls = (text: string): string => text.replace(/(?![\n\t])\p{Cc}/gu, "\uFFFD");

/** An error of a bound function has Node's stack, which names CommonJS and source-mapped files by their paths. */
function authorsPlaces(stack: string): Place[] {
  const own = pathToFileURL(join(packageFolder(), "dist/")).href;
  const pathFrame = /^( +at (?:.*? \(|async )?)((?:\/|[A-Z]:\\).*)(?=:\d+:\d+\)?$)/gm;
  const withUrls = stack.replace(pathFrame, (_, start, path) => start + pathToFileURL(path).href);
  return placesIn(withUrls).filter(({ url }) => !url.startsWith(own));
}

/** Prints pages' errors in the order in which they came, each with its place in the source. */
export class PageErrors {
  readonly #places: SourcePlaces;
  #printed = Promise.resolve();
  #recent = 0;

  constructor(places: SourcePlaces) {
    this.#places = places;
  }

  print(text: string, stack: string): void {
    if (this.#recent++ === 0) setTimeout(() => this.#endSecond(), 1000).unref();
    if (this.#recent > MOST_PER_SECOND) return;
    const places = authorsPlaces(stack).slice(0, MOST_PLACES);
    // The first place follows in full.
    const [first] = placesIn(stack);
    const message = first ? text.replace(` (${first.url}:${first.line})`, "") : text;
    this.#write(async () => {
      const lines = (await this.#places.describe(places)).map((place) => `\n    at ${place}`);
      return withoutControls(message.slice(0, LONGEST_TEXT)) + paint("dim", withoutControls(lines.join("")));
    });
  }

  #endSecond(): void {
    const skipped = this.#recent - MOST_PER_SECOND;
    this.#recent = 0;
    if (skipped > 0) this.#write(() => `${skipped} more in this second. The inspector shows them all.`);
  }

  #write(compose: () => string | Promise<string>): void {
    this.#printed = this.#printed.then(async () => console.error("%s %s", paint("red", "page error"), await compose()));
  }
}
