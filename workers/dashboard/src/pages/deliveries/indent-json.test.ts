import { expect, test } from "vitest";
import { indentJson } from "./indent-json.ts";

test("ordinary JSON is indented as JSON.stringify would", () => {
  const value = { a: [1, { b: 'x,"{]:\\' }], c: {}, d: [] };
  expect(indentJson(JSON.stringify(value))).toBe(JSON.stringify(value, null, 2));
});

test("large ids and repeated keys stay as they were sent", () => {
  expect(indentJson('{"id":9007199254740993,"id":1.0}')).toBe('{\n  "id": 9007199254740993,\n  "id": 1.0\n}');
});

test("what is not JSON is left alone", () => {
  expect(indentJson('{"id":"cut off')).toBe('{"id":"cut off');
});
