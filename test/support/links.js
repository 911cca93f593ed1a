import { Link } from "../../src/protocol/link.ts";

/** A Link whose ticks and deliveries the test decides. `sent` holds the frames that are under way. */
export function manualLink({ refuses = () => false } = {}) {
  const end = { sent: [], lost: [], flushes: [] };
  end.link = new Link({
    schedule: (flush) => end.flushes.push(flush),
    fail: (_, lost) => end.lost.push(...lost),
    transmit({ text, buffers }) {
      if (refuses()) throw new Error("refused");
      end.sent.push({ text, buffers: buffers.map((bytes) => bytes.slice()) });
    },
  });
  end.tick = () => {
    for (const flush of end.flushes.splice(0)) flush();
  };
  /** Delivers the oldest frame under way, and returns its messages. */
  end.deliverTo = (other) => (end.sent.length > 0 ? other.link.receive(end.sent.shift()) : []);
  return end;
}
