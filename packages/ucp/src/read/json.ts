import { isObject } from "../json-object.ts";
import { Unreadable } from "./findings.ts";

export const MAX_JSON_DEPTH = 64;

/** More than 4 MiB of any real order holds. A body of nothing but `{},` would otherwise fill a Worker's memory. */
const MAX_JSON_VALUES = 600_000;

/**
 * `JSON.parse`, except that an integer too large for a double becomes a string of its digits.
 *
 * @throws {Error} when the text is not JSON or nests too deeply. The message never quotes the text.
 */
export function parseJson(text: string): unknown {
  const needsScan = text.length > MAX_JSON_VALUES || MAY_HOLD_LARGE_INTEGER.test(text);
  const value = parseOrExplain(needsScan ? scan(text) : text);
  if (nestsDeeperThan(MAX_JSON_DEPTH, value)) {
    throw new Unreadable("$", `has JSON nesting deeper than the limit of ${MAX_JSON_DEPTH}`);
  }
  return value;
}

function parseOrExplain(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (text.trim() === "") throw new Unreadable("$", "is empty");
    const place = String(error).match(/at position \d+/)?.[0];
    throw new Unreadable("$", `is not valid JSON${place ? ` (${place})` : ""}`);
  }
}

function nestsDeeperThan(limit: number, value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  if (limit === 0) return true;
  for (const member of Array.isArray(value) ? value : Object.values(value)) {
    if (nestsDeeperThan(limit - 1, member)) return true;
  }
  return false;
}

const MAY_HOLD_LARGE_INTEGER = /(?:^|[\s:,[-])\d{16}/;

/** Skips to the next string, start of a value, or number of 16 digits or more. */
const LANDMARK = /["[{,]|(?<![\d.eE+-])-?[1-9]\d{15,}/g;

/** Counts the values, and puts quotes around each integer that a double cannot hold. */
function scan(text: string): string {
  const landmark = new RegExp(LANDMARK);
  let quoted = "";
  let copied = 0;
  let values = 0;
  for (let match = landmark.exec(text); match; match = landmark.exec(text)) {
    const [token] = match;
    if (token === '"') landmark.lastIndex = endOfString(text, match.index);
    else if (token.length === 1) values += 1;
    else if (!Number.isSafeInteger(Number(token)) && !/[.eE]/.test(text.charAt(landmark.lastIndex))) {
      quoted += `${text.slice(copied, match.index)}"${token}"`;
      copied = landmark.lastIndex;
    }
    if (values > MAX_JSON_VALUES) {
      throw new Unreadable("$", `passes the limit of ${MAX_JSON_VALUES} JSON values, in breadth or in nesting`);
    }
  }
  return quoted + text.slice(copied);
}

function endOfString(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let backslashes = 0;
    while (text[end - backslashes - 1] === "\\") backslashes += 1;
    if (backslashes % 2 === 0) return end + 1;
  }
  return text.length;
}

/** Removes every member that is `null`, in place, so that later steps know only one way to be absent. */
export function dropNulls(value: unknown): void {
  if (Array.isArray(value)) value.forEach(dropNulls);
  if (!isObject(value)) return;
  for (const name of Object.keys(value)) {
    const member = value[name];
    // A number beyond any double parses as Infinity, and would be stored as null.
    if (member === null || Math.abs(typeof member === "number" ? member : 0) === Infinity) delete value[name];
    else dropNulls(member);
  }
}
