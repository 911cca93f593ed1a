import { expect, test } from "vitest";
import { safeFileName } from "../../../dist/window/saved-files.js";

test.each([
  ["report 2024 (final).tar.gz", "report 2024 (final).tar.gz"],
  ["../../etc/passwd", "_.._etc_passwd"],
  ["..\\up", "_up"],
  [".bashrc", "bashrc"],
  [" . .", "download"],
  ["", "download"],
  ["a\nb\0.txt", "a_b_.txt"],
  ["photo\u202egnp.sh", "photo_gnp.sh"],
  [`${"日".repeat(300)}.pdf`, `${"日".repeat(65)}.pdf`],
])("a download suggested as %j is called %j", (suggestion, name) => {
  expect(safeFileName(suggestion)).toBe(name);
});
