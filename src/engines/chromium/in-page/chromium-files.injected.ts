// The browser gives dropped and pasted files to any page, and opens a dropped file or link that the page leaves alone.

import { sharesTopOrigin } from "../../../page/top-origin.js";
import { afterPage } from "./after-page.js";

export type FilesMessage = { type: "started" } | { type: "dropped"; x: number; y: number };

export interface FilesHandle {
  /** The top page is a trusted one. */
  (): void;
  /** Those of the latest drop, for Node to ask the browser about. */
  dropped?: File[];
}

const DRAG_EVENTS = ["dragenter", "dragover", "dragleave", "drop"] as const;

const hasFiles = (data: DataTransfer): boolean => data.types.includes("Files");

/** Whether the browser itself does something useful with a drop there. */
function takesDrop(target: EventTarget | undefined, data: DataTransfer): boolean {
  if (target instanceof HTMLInputElement && target.type === "file") return hasFiles(data);
  return !hasFiles(data) && target instanceof Element && target.matches(":read-write");
}

/** Gives the page a copy of the event that has the text alone. */
function withoutFiles(event: DragEvent | ClipboardEvent, data: DataTransfer): void {
  const text = new DataTransfer();
  for (const type of data.types) if (type !== "Files") text.setData(type, data.getData(type));
  // An event serves as the options for its copy.
  const options = new Proxy(event, {
    get: (_, name) => (Reflect.get(event, name) === data ? text : Reflect.get(event, name)),
  });
  const copy = new (event.constructor as typeof Event)(event.type, options);
  event.stopImmediatePropagation();
  if (!event.composedPath()[0]?.dispatchEvent(copy)) event.preventDefault();
}

/** In the outermost document that this one can reach. Node goes on from there. */
function placeOf({ clientX: x, clientY: y }: MouseEvent): { x: number; y: number } {
  for (let frame = frameElement; frame; frame = frame.ownerDocument.defaultView?.frameElement ?? null) {
    const { left, top } = frame.getBoundingClientRect();
    x += left + frame.clientLeft;
    y += top + frame.clientTop;
  }
  return { x, y };
}

export default function watchFiles(tell: (text: string) => void): FilesHandle {
  const send = (message: FilesMessage): void => tell(JSON.stringify(message));
  let isTrusted = false;
  const handle: FilesHandle = () => {
    isTrusted = true;
  };

  function onDrag(event: DragEvent): void {
    const { type, dataTransfer: data } = event;
    if (!event.isTrusted || !data || !(hasFiles(data) || data.types.includes("text/uri-list"))) return;
    const claim = (): void => {
      if (type !== "dragleave" && !takesDrop(event.composedPath()[0], data)) event.preventDefault();
    };
    if (type === "drop" && hasFiles(data)) {
      handle.dropped = [...data.files];
      send({ type: "dropped", ...placeOf(event) });
    }
    if (hasFiles(data) && !isTrusted) withoutFiles(event, data);
    if (event.cancelBubble) claim();
    else afterPage(event, claim);
  }

  function onPaste(event: ClipboardEvent): void {
    const data = event.clipboardData;
    if (event.isTrusted && !isTrusted && data && hasFiles(data)) withoutFiles(event, data);
  }

  function listen(): void {
    for (const type of DRAG_EVENTS) addEventListener(type, onDrag, true);
    addEventListener("paste", onPaste, true);
  }
  listen();
  // `document.open()` removes all listeners.
  new MutationObserver(listen).observe(document, { childList: true });
  if (sharesTopOrigin()) send({ type: "started" });
  return handle;
}
