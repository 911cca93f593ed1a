import { withOwnBuffers } from "./encoded.js";
import { MiB } from "./limits.js";
import { type Frame, fromFrame, type Message, message, toFrame } from "./messages.js";

/** How much may be under way before the sender waits for the receiver to catch up. */
export const IN_FLIGHT_BYTES = 4 * MiB;
const ACKNOWLEDGE_AFTER = IN_FLIGHT_BYTES / 4;

export interface LinkEnds {
  /** Has read the buffers by the time that it returns. */
  transmit(frame: Frame): void;
  /** A frame could not be sent. */
  fail(error: unknown, lost: readonly Message[]): void;
  /** Runs `flush` at the end of the current tick. */
  schedule(flush: () => void): void;
}

/**
 * One end of a document's channel. It sends the messages of one tick as one frame, in order, and holds them back
 * while the other end is behind: the engine's own queue has no bound.
 */
export class Link<Outgoing extends string, Incoming extends string> {
  readonly #ends: LinkEnds;
  readonly #queue = new Set<Message<Outgoing>>();
  readonly #latest = new Map<string, Message<Outgoing>>();
  #backlog = 0;
  #inFlight = 0;
  #unacknowledged = 0;
  #scheduled = false;

  constructor(ends: LinkEnds) {
    this.#ends = ends;
  }

  /** The cost of the messages that are waiting to be sent. */
  get backlog(): number {
    return this.#backlog;
  }

  post(outgoing: Message<Outgoing>): void {
    this.#queue.add(outgoing);
    this.#backlog += outgoing.cost;
    this.#scheduleFlush();
    if (!outgoing.value.isBorrowed) return;
    this.#flush();
    if (this.#queue.delete(outgoing)) this.#queue.add({ ...outgoing, value: withOwnBuffers(outgoing.value) });
  }

  /** Like `post`, but once there is a backlog the message replaces the waiting one of the same name. */
  postLatest(outgoing: Message<Outgoing>): void {
    const outdated = this.#latest.get(outgoing.name);
    if (outdated && this.#backlog > IN_FLIGHT_BYTES) this.#dequeue(outdated);
    this.#latest.set(outgoing.name, outgoing);
    this.post(outgoing);
  }

  /** The frame's messages. Their types are the sender's claim. */
  receive(frame: Frame): Message<Incoming>[] {
    const messages: Message<Incoming>[] = [];
    for (const incoming of fromFrame(frame)) {
      if (incoming.type === "ack") {
        this.#inFlight = Math.max(0, this.#inFlight - incoming.id);
        this.#scheduleFlush();
      } else {
        this.#unacknowledged += incoming.cost;
        messages.push(incoming as Message<Incoming>);
      }
    }
    if (this.#unacknowledged >= ACKNOWLEDGE_AFTER) {
      this.#ends.transmit(toFrame([message("ack", this.#unacknowledged)]));
      this.#unacknowledged = 0;
    }
    return messages;
  }

  #dequeue(outgoing: Message<Outgoing>): void {
    this.#queue.delete(outgoing);
    this.#backlog -= outgoing.cost;
    if (this.#latest.size > 0 && this.#latest.get(outgoing.name) === outgoing) this.#latest.delete(outgoing.name);
  }

  #scheduleFlush(): void {
    if (this.#scheduled || this.#queue.size === 0) return;
    this.#scheduled = true;
    this.#ends.schedule(this.#flush);
  }

  readonly #flush = (): void => {
    this.#scheduled = false;
    const batch: Message[] = [];
    const inFlightBefore = this.#inFlight;
    for (const outgoing of this.#queue) {
      if (this.#inFlight >= IN_FLIGHT_BYTES) break;
      this.#inFlight += outgoing.cost;
      this.#dequeue(outgoing);
      batch.push(outgoing);
    }
    if (batch.length === 0) return;
    try {
      this.#ends.transmit(toFrame(batch));
    } catch (error) {
      this.#inFlight = inFlightBefore;
      this.#ends.fail(error, batch);
    }
  };
}
