// Applies props to an element.
import { invalidArgument } from "../../protocol/errors.js";
import type { Props } from "../markup.js";
import { attachRef, detachRef } from "../ref.js";
import { isLive, read } from "../signals.js";
import { CONTROL_TAGS, LISTENER, RAW_HTML, STYLE, SYNC_DELAY, WINDOW_TAG } from "../wire.js";
import { attributeName, attributeText, classText, hasLivePart, styleAttributes } from "./attributes.js";
import { toBinding } from "./binding.js";
import { Control } from "./control.js";
import { eventTypeOf, toListener } from "./listeners.js";
import { type ElementPart, HEAD_TAG } from "./parts.js";
import { Watcher } from "./watcher.js";

export function checkTag(tag: string): string {
  if (/^[a-z][\w.-]*$/i.test(tag) || tag === HEAD_TAG || tag === WINDOW_TAG) return tag;
  throw invalidArgument("A tag", 'a name such as "div"', tag);
}

function setAttribute(element: ElementPart, name: string, text: string | undefined): void {
  if (element.attributes?.[name] === text) return;
  element.attributes ??= {};
  element.attributes[name] = text;
  element.scope.mount.stage.changes.attributeChanged(element, name, text);
}

/** Props that a control's state is read from come last, as their meaning depends on `type`, `value` and `multiple`. */
const STATE_PROPS = ["value", "checked", "bind"];

export function setProps(element: ElementPart, props: Props): void {
  const old = element.props;
  element.props = props;
  if (CONTROL_TAGS.has(element.tag)) element.control ??= new Control(element);
  const isState = element.control ? (name: string) => STATE_PROPS.includes(name) : undefined;

  for (const name in old) if (!(name in props) && !isState?.(name)) setProp(element, name, undefined, old[name]);
  for (const name in props) {
    const value = props[name];
    // An object of classes or styles may have been changed in place.
    const mayDiffer = value !== old[name] || (typeof value === "object" && (name === "class" || name === "style"));
    if (mayDiffer && !isState?.(name)) setProp(element, name, value, old[name]);
  }
  if (!isState) return;
  for (const name of STATE_PROPS) if (props[name] !== old[name]) setProp(element, name, props[name], old[name]);
}

function setProp(element: ElementPart, name: string, value: unknown, old: unknown): void {
  if (name === "children" || name === "key") return;
  element.watchers?.[name]?.stop();
  try {
    if (name === "ref") {
      detachRef(old, element);
      attachRef(value, element);
    } else if (name === "bind") {
      bind(element, value);
    } else if (/^on/i.test(name)) {
      listen(element, name, value);
    } else if (name === "class" || name === "className") {
      follow(element, name, hasLivePart(value), () => setAttribute(element, "class", classText(value) || undefined));
    } else if (name === "style") {
      follow(element, name, hasLivePart(value), () => setStyle(element, styleAttributes(value)));
    } else {
      follow(element, name, isLive(value), () => setPlain(element, name, read(value)));
    }
  } catch (error) {
    element.scope.fail(`The prop "${name}" on a <${element.tag}>`, error);
  }
}

function follow(element: ElementPart, name: string, isChanging: boolean, apply: () => void): void {
  if (isChanging) watch(element, name, apply);
  else apply();
}

function watch(element: ElementPart, name: string, apply: () => void): void {
  const watcher = new Watcher(element, () => {
    try {
      watcher.track(apply);
    } catch (error) {
      element.scope.fail(`The prop "${name}" on a <${element.tag}>`, error);
    }
  });
  element.watchers ??= {};
  element.watchers[name] = watcher;
  watcher.update();
}

function setPlain(element: ElementPart, prop: string, value: unknown): void {
  if (element.control?.stateProp === prop) {
    element.control.setFromProp(value);
    return;
  }
  const name = prop === "unsafeHTML" ? RAW_HTML : attributeName(prop);
  let text: string | undefined;
  try {
    text = attributeText(name, value);
  } finally {
    // A refused value must not leave the previous one in place.
    setAttribute(element, name, text);
  }
}

function setStyle(element: ElementPart, next: Map<string, string>): void {
  for (const name in element.attributes) {
    if ((name === "style" || name.startsWith(STYLE)) && !next.has(name)) setAttribute(element, name, undefined);
  }
  for (const [name, text] of next) setAttribute(element, name, text);
}

function listen(element: ElementPart, prop: string, value: unknown): void {
  const type = eventTypeOf(prop);
  const name = LISTENER + type;
  let listener: ReturnType<typeof toListener>;
  try {
    listener = toListener(prop, type, value, element.scope.mount.eventDefaults);
  } finally {
    element.listeners ??= {};
    element.listeners[name] = listener;
    setAttribute(element, name, listener?.rules);
  }
}

function bind(element: ElementPart, value: unknown): void {
  const { control } = element;
  if (!control) throw invalidArgument('An element with "bind"', "an input, a textarea or a select", element.tag);
  const binding = toBinding(value, control);
  control.binding = binding;
  setAttribute(element, SYNC_DELAY, binding?.debounce ? `${binding.debounce}` : undefined);
  if (binding) watch(element, "bind", () => control.show(binding.read()));
}

export function releaseElement(element: ElementPart): void {
  for (const name in element.watchers) element.watchers[name]?.stop();
  if (element.props.ref) detachRef(element.props.ref, element);
  if (element.tag === HEAD_TAG) element.scope.mount.stage.changes.head.delete(element);
}
