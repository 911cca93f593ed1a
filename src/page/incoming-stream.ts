/** How many items Node may produce before the page has taken them. */
const READ_AHEAD = 16;

export interface StreamSource {
  pull(count: number): void;
  cancel(): void;
}

type Result = IteratorResult<unknown, unknown>;

interface Reader {
  resolve(result: Result): void;
  reject(error: unknown): void;
}

/** The page's end of an async generator in Node. */
export class IncomingStream {
  readonly iterator: AsyncIterableIterator<unknown>;
  readonly #source: StreamSource;
  readonly #items: unknown[] = [];
  readonly #readers: Reader[] = [];
  /** Items that were asked for and not yet taken. */
  #granted = 0;
  #ending: ((reader: Reader) => void) | undefined;

  constructor(source: StreamSource) {
    this.#source = source;
    this.iterator = {
      next: () => this.#next(),
      return: async (value) => {
        if (!this.#ending) source.cancel();
        this.abort((reader) => reader.resolve({ done: true, value: undefined }));
        return { done: true, value };
      },
      [Symbol.asyncIterator]: () => this.iterator,
    };
  }

  push(item: unknown): void {
    this.#items.push(item);
    this.#serve();
  }

  /** Ends the stream after the items that have arrived. `ending` answers the first read past them. */
  end(ending: (reader: Reader) => void): void {
    this.#ending = ending;
    this.#serve();
  }

  /** Ends the stream now. */
  abort(ending: (reader: Reader) => void): void {
    this.#items.length = 0;
    this.end(ending);
  }

  #next(): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.#readers.push({ resolve, reject });
      this.#serve();
    });
  }

  #serve(): void {
    while (this.#readers.length > 0 && (this.#items.length > 0 || this.#ending)) {
      const reader = this.#readers.shift() as Reader;
      if (this.#items.length > 0) {
        this.#granted--;
        reader.resolve({ done: false, value: this.#items.shift() });
      } else {
        this.#ending?.(reader);
        this.#ending = (later) => later.resolve({ done: true, value: undefined });
      }
    }
    if (!this.#ending && this.#granted <= READ_AHEAD / 2) {
      this.#source.pull(READ_AHEAD - this.#granted);
      this.#granted = READ_AHEAD;
    }
  }
}
