import { renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { aBoolean, checkOptions, oneOf } from "../common/validate.js";
import { type Id, listen } from "../platform/addon.js";
import { type PrintEvents, printer } from "../platform/printing.js";
import { MullionError, messageOf } from "../protocol/errors.js";
import type { Loads } from "./loads.js";
import type { PageRequests } from "./page-requests.js";
import { draftBeside, outputPath } from "./saved-files.js";

const PAPERS = { A3: "iso_a3", A4: "iso_a4", A5: "iso_a5", Letter: "na_letter", Legal: "na_legal" };

export interface PdfOptions {
  /** Default: the usual size in the user's locale. */
  paper?: keyof typeof PAPERS;
  landscape?: boolean;
}

/** One window's printing. The engine lays a page out for one job at a time, so they take turns. */
export class Printing {
  readonly #window: Id;
  readonly #loads: Loads;
  readonly #requests: PageRequests;
  #lastJob: Promise<unknown> = Promise.resolve();
  #dialog: Promise<boolean> | undefined;

  constructor(window: Id, loads: Loads, requests: PageRequests, report: (error: unknown, where: string) => void) {
    this.#window = window;
    this.#loads = loads;
    this.#requests = requests;
    listen<PrintEvents>(window, {
      printRequested: () => {
        if (this.#dialog) return;
        this.print().catch((error) => error.code === "PRINT_FAILED" && report(error, "window.print()"));
      },
    });
  }

  /** A second call while the dialog is open gets the same answer. */
  print(): Promise<boolean> {
    this.#dialog ??= this.#enqueue<boolean>((id) => printer.printWithDialog(id, this.#window)).finally(() => {
      this.#dialog = undefined;
    });
    return this.#dialog;
  }

  async toPdf(location: string | URL, options: PdfOptions): Promise<void> {
    const path = outputPath(location);
    checkOptions("printToPdf()", options, { paper: oneOf(...Object.keys(PAPERS)), landscape: aBoolean });
    const layout = { paper: options.paper && PAPERS[options.paper], landscape: options.landscape ?? false };
    const draft = draftBeside(path);
    let hasDraft = false;
    try {
      writeFileSync(draft, "");
      hasDraft = true;
      await this.#enqueue((id) => printer.printToPdf(id, this.#window, pathToFileURL(draft).href, layout));
      // The engine can report success for a job that it has dropped.
      if (statSync(draft).size === 0)
        throw new MullionError("PRINT_FAILED", "The page printed nothing. Reload it and try again.");
      renameSync(draft, path);
    } catch (cause) {
      if (hasDraft) rmSync(draft, { force: true });
      if (cause instanceof MullionError) throw cause;
      const message = `${path} cannot be written (${messageOf(cause)}). Give a file in a folder that exists.`;
      throw new MullionError("PRINT_FAILED", message, { cause });
    }
  }

  #enqueue<Result>(start: (request: Id) => void): Promise<Result> {
    const job = this.#lastJob.then(async () => {
      while (this.#loads.pending) await this.#loads.pending.catch(() => {});
      return this.#requests.run<Result>(start);
    });
    this.#lastJob = job.catch(() => {});
    return job;
  }
}
