// Makes the functions that need a permission ask Node first. A page that gets round this is refused by the browser.

import { sharesTopOrigin } from "../../../page/top-origin.js";
import type { PermissionName } from "../../page.js";

export interface PermissionQuestion {
  id: string;
  /** Between commas, as a page may give arrays a `toJSON`. None says that the use under this id is over. */
  names: string;
  /** The user has just pressed something in a document of the top page's origin. */
  followsInput: boolean;
}

type Method = (this: unknown, ...args: never[]) => unknown;
type Ask = (names: PermissionName[], then: (granted: boolean, done: () => void) => void) => void;

// Taken before any page script can replace them.
const { apply } = Reflect;
const { stringify } = JSON;
const { userActivation } = navigator;
const isActive = Object.getOwnPropertyDescriptor(UserActivation.prototype, "isActive")?.get as () => boolean;

/** A proxy keeps the function's name, and its look of being native. */
function intercept(
  owner: object | undefined,
  name: string,
  call: (proceed: () => never, args: never[]) => unknown,
): void {
  const original: Method | undefined = owner && Reflect.get(owner, name);
  if (!owner || !original) return;
  const trap = (_: Method, self: unknown, args: never[]): unknown =>
    call(() => apply(original, self, args) as never, args);
  Reflect.set(owner, name, new Proxy(original, { __proto__: null, apply: trap } as ProxyHandler<Method>));
}

function guardPromises(ask: Ask): void {
  const guard = (
    owner: object | undefined,
    name: string,
    needs: (wanted?: MediaStreamConstraints) => PermissionName[],
  ): void =>
    intercept(owner, name, (proceed, [wanted]) => {
      const names = needs(wanted);
      if (names.length === 0) return proceed();
      return new Promise((resolve, reject) =>
        ask(names, async (granted, done) => {
          try {
            if (!granted) throw new DOMException("Permission denied", "NotAllowedError");
            resolve(await proceed());
          } catch (error) {
            reject(error);
          }
          done();
        }),
      );
    });
  const devices = (wanted?: MediaStreamConstraints): PermissionName[] => [
    ...(wanted?.video ? (["camera"] as const) : []),
    ...(wanted?.audio ? (["microphone"] as const) : []),
  ];
  guard(globalThis.MediaDevices?.prototype, "getUserMedia", devices);
  guard(globalThis.MediaDevices?.prototype, "getDisplayMedia", () => ["display-capture"]);
  for (const name of ["read", "readText"]) guard(globalThis.Clipboard?.prototype, name, () => ["clipboard-read"]);
}

function guardNotifications(ask: Ask): void {
  intercept(
    globalThis.Notification,
    "requestPermission",
    (proceed, args) =>
      new Promise((resolve) =>
        ask(["notifications"], (granted) => {
          if (granted) return resolve(proceed());
          resolve("denied");
          (args[0] as NotificationPermissionCallback | undefined)?.("denied");
        }),
      ),
  );
}

function guardLocation(ask: Ask): void {
  const { prototype } = Geolocation;
  const refusal = (): GeolocationPositionError =>
    Object.create(GeolocationPositionError.prototype, {
      code: { value: 1 },
      message: { value: "User denied Geolocation" },
    });
  const whenGranted = (onError: PositionErrorCallback | undefined, proceed: () => unknown): void =>
    ask(["geolocation"], (granted) => (granted ? proceed() : onError?.(refusal())));
  intercept(prototype, "getCurrentPosition", (proceed, [, onError]) => whenGranted(onError, proceed));

  // A watch needs its number before it can start. This has the browser's for each, or 0 until then.
  const watches = new Map<number, number>();
  let lastWatch = 0;
  intercept(prototype, "watchPosition", (proceed, [, onError]) => {
    const watch = ++lastWatch;
    watches.set(watch, 0);
    whenGranted(onError, () => watches.has(watch) && watches.set(watch, proceed()));
    return watch;
  });
  intercept(prototype, "clearWatch", (proceed, args) => {
    const watch = Number(args[0]);
    args[0] = (watches.get(watch) ?? 0) as never;
    watches.delete(watch);
    proceed();
  });
}

/** A frame that its page has not let use a feature does not get to ask for it. */
function isLetIn(name: PermissionName): boolean {
  if (name === "notifications") return sharesTopOrigin();
  const policy = Reflect.get(document, "featurePolicy") ?? Reflect.get(document, "permissionsPolicy");
  return policy?.allowsFeature(name) ?? true;
}

export default function guardPermissions(
  tell: (text: string) => void,
): (answer: { id: string; granted: boolean }) => void {
  const waiting: Record<string, (granted: boolean) => void> = Object.create(null);
  const send = (question: PermissionQuestion): void => tell(stringify({ __proto__: null, ...question }));
  const ask: Ask = (names, then) => {
    if (!isSecureContext || !names.every(isLetIn)) return void setTimeout(then, 0, false, () => {});
    const id = crypto.randomUUID();
    waiting[id] = (granted) => then(granted, () => send({ id, names: "", followsInput: false }));
    send({ id, names: `${names.join()}`, followsInput: sharesTopOrigin() && apply(isActive, userActivation, []) });
  };
  guardPromises(ask);
  guardNotifications(ask);
  guardLocation(ask);
  return ({ id, granted }) => {
    const proceed = waiting[id];
    delete waiting[id];
    proceed?.(granted);
  };
}
