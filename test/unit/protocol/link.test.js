import { expect, test } from "vitest";
import { encode } from "../../../src/protocol/encode.ts";
import { DEFAULT_LIMITS, MiB } from "../../../src/protocol/limits.ts";
import { message } from "../../../src/protocol/messages.ts";
import { manualLink } from "../../support/links.js";

const carrying = (id, value, name = "") =>
  message("event", id, name, encode(value, "value", { limits: DEFAULT_LIMITS, borrow: true }));

function deliverAll(sender, receiver) {
  const messages = [];
  for (sender.tick(); sender.sent.length > 0; sender.tick()) {
    messages.push(...sender.deliverTo(receiver));
    receiver.deliverTo(sender);
  }
  return messages;
}

test("the messages of one tick travel as one frame, in order", () => {
  const [sender, receiver] = [manualLink(), manualLink()];
  for (let id = 0; id < 5000; id++) sender.link.post(carrying(id, new Uint8Array(1)));
  sender.tick();
  expect(sender.sent).toHaveLength(1);
  expect(sender.deliverTo(receiver).map(({ id }) => id)).toEqual([...Array(5000).keys()]);
});

test("a sender waits for a receiver that is behind, and copies the bytes that it had borrowed", () => {
  const [sender, receiver] = [manualLink(), manualLink()];
  const bytes = new Uint8Array(MiB);
  for (let id = 0; id < 20; id++) sender.link.post(carrying(id, bytes.fill(id)));
  sender.tick();
  expect(sender.sent).toHaveLength(4);
  expect(deliverAll(sender, receiver).map(({ value }) => value.buffers[0][0])).toEqual([...Array(20).keys()]);
  expect(sender.link.backlog).toBe(0);
});

test("postLatest replaces a waiting message only once there is a backlog", () => {
  const [sender, receiver] = [manualLink(), manualLink()];
  for (const id of [1, 2]) sender.link.postLatest(carrying(id, 0, "slot"));
  expect(deliverAll(sender, receiver)).toHaveLength(2);

  for (const id of [1, 2]) sender.link.post(carrying(id, new Uint8Array(5 * MiB)));
  for (const id of [3, 4, 5]) sender.link.postLatest(carrying(id, 0, "slot"));
  expect(deliverAll(sender, receiver).map(({ id }) => id)).toEqual([1, 2, 5]);
});

test("a frame that cannot be sent is handed back, and does not block later ones", () => {
  let refusing = true;
  const [sender, receiver] = [manualLink({ refuses: () => refusing }), manualLink()];
  sender.link.post(carrying(1, new Uint8Array(5 * MiB)));
  refusing = false;
  sender.link.post(carrying(2, 0));
  expect(deliverAll(sender, receiver).map(({ id }) => id)).toEqual([2]);
  expect(sender.lost.map(({ id }) => id)).toEqual([1]);
});
