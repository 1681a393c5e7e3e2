import * as fc from "fast-check";
import { expect, test } from "vitest";
import { printable, printableJson } from "./printable.ts";

const anyText = fc.string({
  unit: fc.oneof(fc.integer({ min: 0, max: 0xff }), fc.integer({ min: 0x2000, max: 0x206f })).map(String.fromCharCode),
});

test("escape sequences, line breaks and direction overrides are spelled out", () => {
  expect(printable("a\u001b[2J\u009b\r\n\u202eb")).toBe("a\\u001b[2J\\u009b\\u000d\\u000a\\u202eb");
});

test("ordinary text in any script is left alone", () => {
  const text = "万年筆 Größe مرحبا 👩‍👩‍👧 \\n";
  expect(printable(text)).toBe(text);
});

test("JSON keeps its value while losing every control character", () => {
  fc.assert(
    fc.property(anyText, (text) => {
      const json = printableJson({ [text]: text });
      expect(json).not.toMatch(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/u);
      expect(JSON.parse(json)).toEqual({ [text]: text });
    }),
    { seed: 1 },
  );
});
