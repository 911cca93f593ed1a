// Runs in every top-level document before its own scripts. An untrusted one gets only what `evaluate` and the
// `console` event need, none of which the page can see.
import { decode } from "../protocol/decode.js";
import { type EncodeOptions, encode, encodeThrown } from "../protocol/encode.js";
import { NO_BUFFERS } from "../protocol/encoded.js";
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
import { forwardConsole } from "./console.js";
import { installMullion } from "./trusted.js";
import { afterParsing } from "./when-parsed.js";

type Carry = (text: string, buffers?: readonly Uint8Array[]) => void;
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
export default function start(send: Carry, run: RunScript, text: string, buffers = NO_BUFFERS): Carry {
  const [greeting, ...state] = fromFrame({ text, buffers }) as [Message, ...Message<NodeMessageType>[]];
  const { trusted, limits, names, watchConsole } = decode(greeting.value, OWN) as Hello;
  const codec = { limits, stacks: true };
  const link = new Link<PageMessageType, NodeMessageType>({
    schedule: queueMicrotask.bind(window),
    transmit: (frame) => send(frame.text, frame.buffers.length > 0 ? frame.buffers : undefined),
  });
  const whenParsed = afterParsing();
  const handleTrusted = trusted ? installMullion({ link, codec, names, whenParsed }) : undefined;

  const startForwarding = (): void =>
    forwardConsole((level, line) => {
      // Logging in an endless loop must not exhaust the page's memory.
      if (link.backlog < 4 * IN_FLIGHT_BYTES) link.post(message("console", 0, level, encode(line, "line", OWN)));
    });
  const handle = (incoming: Message<NodeMessageType>): void => {
    if (incoming.type === "evaluate") whenParsed(async () => link.post(await evaluate(incoming, run, codec)));
    else if (incoming.type === "watchConsole") startForwarding();
    else handleTrusted?.(incoming);
  };

  if (watchConsole) startForwarding();
  for (const write of state) handle(write);
  return (frameText, frameBuffers = NO_BUFFERS) => {
    for (const incoming of link.receive({ text: frameText, buffers: frameBuffers })) handle(incoming);
  };
}
