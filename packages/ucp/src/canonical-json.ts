import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import { parseInstant } from "./instant.ts";
import { isObject } from "./json-object.ts";

const FULL_INSTANT = /^\d{4}-\d\d-\d\d[Tt ]\d\d:\d\d/;

/**
 * Text that is equal for two values that say the same thing. It ignores the order of keys and of array elements, the
 * spelling of an instant, and the difference between absent, `null` and empty. It is for comparing, not for parsing.
 */
export function canonicalJson(value: unknown): string {
  if (value === undefined || value === null || value === "") return "";
  if (typeof value === "string" && FULL_INSTANT.test(value)) return JSON.stringify(parseInstant(value) ?? value);
  if (typeof value !== "object") return JSON.stringify(value);

  if (Array.isArray(value)) return enclose("[", value.map(canonicalJson), "]");
  const members = Object.entries(value).map(([name, member]) => {
    const text = canonicalJson(member);
    return text && `${JSON.stringify(name)}:${text}`;
  });
  return enclose("{", members, "}");
}

/** A short hash of `canonicalJson`, to know a value again without keeping it. */
export function fingerprintOf(value: unknown): string {
  return bytesToHex(sha256(utf8ToBytes(canonicalJson(value)))).slice(0, 24);
}

function enclose(open: string, parts: string[], close: string): string {
  const text = parts.filter(Boolean).sort().join();
  return text && open + text + close;
}

/**
 * Whether two values have the same `canonicalJson`. Most are identical member for member, and most others differ in a
 * quantity or an amount. Both are quicker to see.
 */
export function saysTheSame(a: unknown, b: unknown): boolean {
  return areIdentical(a, b) || (sumOfNumbers(a) === sumOfNumbers(b) && canonicalJson(a) === canonicalJson(b));
}

/** In 32 bits, so that the order of adding does not matter. A larger number may be an instant, and equal to a text. */
function sumOfNumbers(value: unknown): number {
  if (typeof value === "number") return Math.abs(value) < 2 ** 31 ? value | 0 : 0;
  if (typeof value !== "object" || value === null) return 0;
  return Object.values(value).reduce<number>((sum, member) => (sum + sumOfNumbers(member)) | 0, 0);
}

function areIdentical(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (Array.isArray(a))
    return Array.isArray(b) && a.length === b.length && a.every((each, n) => areIdentical(each, b[n]));
  if (!isObject(a) || !isObject(b)) return false;
  const names = Object.keys(a);
  return names.length === Object.keys(b).length && names.every((name) => name in b && areIdentical(a[name], b[name]));
}
