// Runs in a script world of its own, in the frame of the node for which a context menu is asked.
import type { ContextTarget } from "../protocol/context-target.js";
import { sharesTopOrigin } from "./top-origin.js";

const NAME = "--custom-contextmenu";
const DEFAULT = "--default-contextmenu";
const MEDIA: Record<string, ContextTarget["mediaType"]> = {
  img: "image",
  video: "video",
  audio: "audio",
  canvas: "canvas",
};

/** The element from which a node inherits styles. */
function parentOf(node: Node): Element | null {
  const parent = (node as Element).assignedSlot ?? node.parentNode;
  return parent instanceof ShadowRoot ? parent.host : parent instanceof Element ? parent : null;
}

function property(element: Element, name: string): string {
  const value = getComputedStyle(element).getPropertyValue(name).trim();
  if (!/^(["']).*\1$/s.test(value)) return value;
  const unescaped = (_: string, hex?: string, character = ""): string =>
    hex ? String.fromCodePoint(Math.min(Number.parseInt(hex, 16), 0x10ffff)) : character;
  return value.slice(1, -1).replace(/\\(?:([\da-f]{1,6})\s?|(.))/gis, unescaped);
}

/** How many levels up the element's value of a property was set. */
function distanceToRule(element: Element, name: string): number {
  const parent = parentOf(element);
  return parent && property(parent, name) === property(element, name) ? 1 + distanceToRule(parent, name) : 0;
}

function wishOf(element: Element, menuName: string): ContextTarget["wish"] {
  const value = property(element, DEFAULT).toLowerCase();
  const mode = value === "show" || value === "hide" ? value : "auto";
  if (menuName === "" || menuName === "none") return mode;
  return mode === "show" && distanceToRule(element, DEFAULT) < distanceToRule(element, NAME) ? "show" : "named";
}

function anchorOf(element: Element): ContextTarget["anchor"] {
  const box = element.getBoundingClientRect();
  let x = Math.max(box.left, 0) + Math.min(box.width / 2, 16);
  let y = Math.max(box.top, 0) + Math.min(box.height / 2, 16);
  for (let frame = frameElement; frame; frame = frame.ownerDocument.defaultView?.frameElement ?? null) {
    const { left, top } = frame.getBoundingClientRect();
    const { paddingLeft, paddingTop } = getComputedStyle(frame);
    x += left + frame.clientLeft + Number.parseFloat(paddingLeft);
    y += top + frame.clientTop + Number.parseFloat(paddingTop);
  }
  return { x: Math.round(x), y: Math.round(y) };
}

function selectionIn(element: Element): string {
  if (!(element instanceof HTMLInputElement || element instanceof HTMLTextAreaElement))
    return `${getSelection() ?? ""}`;
  if (element.type === "password") return "";
  const { selectionStart, selectionEnd, value } = element;
  return selectionStart === null ? `${getSelection() ?? ""}` : value.slice(selectionStart, selectionEnd ?? undefined);
}

function canDo(command: string): boolean {
  try {
    return document.queryCommandEnabled(command);
  } catch {
    // An SVG or XML document has no commands.
    return false;
  }
}

export default function describeTarget(node: Node): ContextTarget {
  // The engine may hand over a node from inside a control, whose parts are not the page's.
  const control = (node.getRootNode() as ShadowRoot).host?.closest("input, textarea, video, audio");
  const element = control ?? (node instanceof Element ? node : (parentOf(node) ?? document.documentElement));
  // A frame of another origin must not pick the app's menus, nor the data that their handlers act on.
  const menuName = sharesTopOrigin() ? property(element, NAME) : "";
  const isEditable = element.matches(":read-write");
  const selectionText = selectionIn(element);
  const hasSelection = selectionText !== "";
  return {
    wish: wishOf(element, menuName),
    menuName,
    data: sharesTopOrigin() ? property(element, "--custom-contextmenu-data") : "",
    anchor: anchorOf(element),
    selectionText,
    isEditable,
    mediaType: MEDIA[element.localName] ?? "none",
    editFlags: {
      canUndo: canDo("undo"),
      canRedo: canDo("redo"),
      canCut: isEditable && hasSelection,
      canCopy: hasSelection,
      canPaste: isEditable,
      canDelete: isEditable && hasSelection,
      canSelectAll: canDo("selectAll"),
    },
  };
}
