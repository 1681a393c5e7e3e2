import { expect, test } from "vitest";
import { toCsv } from "./csv.ts";

const cell = (value) => toCsv({ columns: ["a", "b"], rows: [[value, 0]] }).slice("a,b\r\n".length, -",0\r\n".length);

test.each([
  ["=1+1", "'=1+1"],
  ["+1", "'+1"],
  ["-1250", "'-1250"],
  ["@SUM(A1)", "'@SUM(A1)"],
  ["  =1", "'  =1"],
  ["＝1", "'＝1"],
  ["\tx", `"'\tx"`],
  ["\r=1", `"'\r=1"`],
  ["a;=1", '"a;=1"'],
])("text that a spreadsheet would run is defused: %j", (text, expected) => {
  expect(cell(text)).toBe(expected);
});

test.each([
  [-1250, "-1250"],
  [1.5, "1.5"],
  [null, ""],
  ["a-b", "a-b"],
  ['say "hi", then\ngo', '"say ""hi"", then\ngo"'],
])("anything else is kept: %j", (value, expected) => {
  expect(cell(value)).toBe(expected);
});

test("column names are text too", () => {
  expect(toCsv({ columns: ["=cmd", "ok"], rows: [] })).toBe("'=cmd,ok\r\n");
});
