import { types } from "node:util";
import { isObject } from "../common/validate.js";
import { invalidArgument } from "../protocol/errors.js";

export type BoundFunction = (...args: unknown[]) => unknown;

/** What `bind` accepts: a name with a function or an object, or a whole tree. */
export type BindArguments = [name: string, target: object] | [tree: object];

export interface BindingsObserver {
  changed(): void;
  /** Told of each object that is bound, as it may have lifecycle methods. */
  adopt(service: object): void;
}

const isPrivate = (name: string): boolean => name === "constructor" || name.startsWith("_");

/** Object.prototype, of any realm. */
const isRootPrototype = (prototype: object): boolean =>
  Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype, "isPrototypeOf");

function isPlain(value: object): boolean {
  const prototype: object | null = Object.getPrototypeOf(value);
  return prototype === null || isRootPrototype(prototype);
}

/** Data that a tree may hold beside its functions, whose methods nobody means to publish. */
const DATA = [
  types.isMap,
  types.isSet,
  types.isWeakMap,
  types.isWeakSet,
  types.isDate,
  types.isRegExp,
  types.isPromise,
  types.isNativeError,
  types.isAnyArrayBuffer,
  types.isArrayBufferView,
];
const isBranch = (value: unknown): value is object => isObject(value) && !DATA.some((isData) => isData(value));

/** An object's public methods, inherited ones included, or a plain object's public members of any type. */
export function publicMembers(owner: object): [string, unknown][] {
  if (isPlain(owner)) return Object.entries(owner).filter(([name]) => !isPrivate(name));
  const members = new Map<string, unknown>();
  for (let level = owner; level && !isRootPrototype(level); level = Object.getPrototypeOf(level)) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(level))) {
      if (!members.has(name)) members.set(name, value);
    }
  }
  // An instance's other fields are its internals, such as a database handle.
  return [...members].filter(([name, value]) => typeof value === "function" && !isPrivate(name));
}

function checkName(name: unknown): asserts name is string {
  if (typeof name !== "string" || name.split(".").includes("")) {
    throw invalidArgument("A binding's name", 'one or more words joined by dots, such as "math.add"', name);
  }
}

/** The functions that pages may call, by full name. Nothing is looked up on an object at call time. */
export class Bindings {
  readonly #functions = new Map<string, BoundFunction>();
  readonly #observer: BindingsObserver | undefined;

  constructor(observer?: BindingsObserver) {
    this.#observer = observer;
  }

  bind(...[first, target]: BindArguments): void {
    if (typeof first === "string") {
      checkName(first);
      if (typeof target === "function") this.#functions.set(first, target as BoundFunction);
      else if (isBranch(target)) this.#addMembers(`${first}.`, target, []);
      else throw invalidArgument(`What is bound as "${first}"`, "a function or an object with methods", target);
    } else if (isBranch(first)) {
      this.#addMembers("", first, []);
    } else {
      throw invalidArgument("The first argument of bind()", "a name or an object of functions", first);
    }
    this.#observer?.changed();
  }

  /** Removes the function of that name and everything below it. */
  unbind(name: string): void {
    checkName(name);
    for (const bound of this.#functions.keys()) {
      if (bound === name || bound.startsWith(`${name}.`)) this.#functions.delete(bound);
    }
    this.#observer?.changed();
  }

  get(name: string): BoundFunction | undefined {
    return this.#functions.get(name);
  }

  names(): Iterable<string> {
    return this.#functions.keys();
  }

  #addMembers(prefix: string, owner: object, ancestors: object[]): void {
    if (ancestors.includes(owner)) return;
    this.#observer?.adopt(owner);
    for (const [name, member] of publicMembers(owner)) {
      if (typeof member === "function") this.#functions.set(prefix + name, member.bind(owner));
      else if (isBranch(member)) this.#addMembers(`${prefix}${name}.`, member, [...ancestors, owner]);
    }
  }
}
