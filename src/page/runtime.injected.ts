// Runs in every top-level document before its own scripts. An untrusted one gets only what `evaluate` and the
// `console` event need, none of which the page can see.
import { decode } from "../protocol/decode.js";
import { type EncodeOptions, encode, encodeThrown } from "../protocol/encode.js";
import { type Attachment, NO_BUFFERS } from "../protocol/encoded.js";
import { MullionError } from "../protocol/errors.js";
import { DEFAULT_LIMITS } from "../protocol/limits.js";
import { IN_FLIGHT_BYTES, Link } from "../protocol/link.js";
import {
  fromFrame,
  type Hello,
  type Message,
  message,
  type NodeMessageType,
  type PageMessageType,
} from "../protocol/messages.js";
import { type BufferReader, readerOf } from "./buffer-reader.js";
import { forwardConsole } from "./console.js";
import { ParsingGate } from "./parsing-gate.js";
import { installMullion } from "./trusted.js";

/** Never pass it `undefined`: the engine would build and discard a TypeError, which takes longer than the call. */
type Send = (text: string, fenced: boolean, buffers: BufferReader | false) => boolean;
type Receive = (text: string, buffers?: readonly Attachment[]) => void;
type RunScript = (source: string, ifThrown: object) => unknown;

const THROWN = {};
const OWN = { limits: DEFAULT_LIMITS };

async function evaluate(
  { id, name, value }: Message,
  run: RunScript,
  codec: EncodeOptions,
): Promise<Message<PageMessageType>> {
  try {
    const args = decode(value, { ...codec, isArguments: true }) as unknown[] | undefined;
    const outcome = run(name, THROWN);
    if (outcome === THROWN) throw new Error("The script threw null or undefined.");
    const result = await (args ? (outcome as (...args: unknown[]) => unknown)(...args) : outcome);
    return message("resolve", id, "", encode(result, "result", codec));
  } catch (error) {
    return message("reject", id, "", encodeThrown(error, codec));
  }
}

/** Called by the extension with its two functions and Node's first frame. Returns the receiver of later frames. */
export default function start(send: Send, run: RunScript, text: string, buffers = NO_BUFFERS): Receive {
  const [greeting, ...state] = fromFrame({ text, buffers }) as [Message, ...Message<NodeMessageType>[]];
  const { trusted, limits, names, watchConsole } = decode(greeting.value, OWN) as Hello;
  const codec = { limits, stacks: true };
  let lastUrl = location.href;
  let answered = false;
  const link = new Link<PageMessageType, NodeMessageType>({
    schedule: queueMicrotask.bind(window),
    transmit(frame) {
      // Node should first hear from the engine what an evaluated script did, and of a new URL.
      const fenced = answered || lastUrl !== location.href;
      answered = false;
      lastUrl = location.href;
      if (send(frame.text, fenced, frame.buffers.length > 0 && readerOf(frame.buffers))) return;
      throw new MullionError(
        "OUT_OF_RESOURCES",
        "A message could not be sent, as the page is out of memory. Send less at once.",
      );
    },
    fail(error, lost) {
      for (const { type, id } of lost) {
        const rejection = message("reject", id, "", encodeThrown(error, OWN));
        if (type === "call" || type === "builtin") handle(rejection);
        else if (type === "resolve") link.post(rejection);
      }
      reportError(error);
    },
  });
  const answer = async (request: Message): Promise<void> => {
    const reply = await evaluate(request, run, codec);
    answered = true;
    link.post(reply);
  };
  const { whenParsed, open: endParsing } = new ParsingGate();
  const handleTrusted = trusted ? installMullion({ link, codec, names, whenParsed }) : undefined;

  const startForwarding = (): void =>
    forwardConsole((level, line) => {
      // Logging in an endless loop must not exhaust the page's memory.
      if (link.backlog < 4 * IN_FLIGHT_BYTES) link.post(message("console", 0, level, encode(line, "line", OWN)));
    });
  const handle = (incoming: Message<NodeMessageType>): void => {
    if (incoming.type === "evaluate") whenParsed(() => answer(incoming));
    else if (incoming.type === "loadOver") endParsing();
    else if (incoming.type === "watchConsole") startForwarding();
    else handleTrusted?.(incoming);
  };

  if (watchConsole) startForwarding();
  for (const write of state) handle(write);
  return asCallback((frameText, frameBuffers = NO_BUFFERS) => {
    for (const incoming of link.receive({ text: frameText, buffers: frameBuffers })) handle(incoming);
  });
}

/**
 * The engine runs microtasks as soon as one of its own callbacks returns, but after a call from the extension only
 * on a later timer. Going through an event listener settles a reply's promise without that wait.
 */
function asCallback(receive: Receive): Receive {
  const target = new EventTarget();
  const event = new Event("frame");
  const dispatch = target.dispatchEvent.bind(target, event);
  let frame: Parameters<Receive> | undefined;
  const deliver = (): void => {
    const taken = frame;
    frame = undefined;
    if (taken) receive(...taken);
  };
  target.addEventListener("frame", deliver);
  return (...args) => {
    frame = args;
    // While the debugger has paused a listener, the event is still being dispatched.
    if (event.eventPhase === Event.NONE) dispatch();
    deliver();
  };
}
