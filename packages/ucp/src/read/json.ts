import { Unreadable } from "./findings.ts";

export const MAX_JSON_DEPTH = 64;

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/**
 * `JSON.parse`, except that an integer too large for a double becomes a string of its digits.
 *
 * @throws {Error} when the text is not JSON or nests too deeply. The message never quotes the text.
 */
export function parseJson(text: string): unknown {
  const exact = quoteLargeIntegers(text);
  try {
    return JSON.parse(exact);
  } catch (error) {
    if (text.trim() === "") throw new Unreadable("$", "is empty");
    const place = String(error).match(/at position \d+/)?.[0];
    throw new Unreadable("$", `is not valid JSON${place ? ` (${place})` : ""}`);
  }
}

/** Skips to the next bracket, string, or number of 16 digits or more. */
const LANDMARK = /["[\]{}]|(?<![\d.eE+-])-?[1-9]\d{15,}/g;

function quoteLargeIntegers(text: string): string {
  const landmark = new RegExp(LANDMARK);
  let quoted = "";
  let copied = 0;
  let depth = 0;
  for (let match = landmark.exec(text); match; match = landmark.exec(text)) {
    const [token] = match;
    if (token === '"') landmark.lastIndex = endOfString(text, match.index);
    else if (token === "]" || token === "}") depth -= 1;
    else if (token === "[" || token === "{") depth += 1;
    else if (!Number.isSafeInteger(Number(token)) && !/[.eE]/.test(text.charAt(landmark.lastIndex))) {
      quoted += `${text.slice(copied, match.index)}"${token}"`;
      copied = landmark.lastIndex;
    }
    if (depth > MAX_JSON_DEPTH)
      throw new Unreadable("$", `has JSON nesting deeper than the limit of ${MAX_JSON_DEPTH}`);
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
