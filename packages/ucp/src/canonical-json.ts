import { parseInstant } from "./instant.ts";

const FULL_INSTANT = /^\d{4}-\d\d-\d\d[Tt ]\d\d:\d\d/;

/**
 * Text that is equal for two values that say the same thing. It ignores the order of keys and of array elements, the
 * spelling of an instant, and the difference between absent, `null` and empty. It is for comparing, not for parsing.
 */
export function canonicalJson(value: unknown): string {
  if (value === undefined || value === null || value === "") return "";
  if (typeof value === "string" && FULL_INSTANT.test(value)) return JSON.stringify(parseInstant(value) ?? value);
  if (typeof value !== "object") return JSON.stringify(value);

  const isArray = Array.isArray(value);
  const parts: string[] = [];
  for (const [name, member] of Object.entries(value)) {
    const text = canonicalJson(member);
    if (text) parts.push(isArray ? text : `${JSON.stringify(name)}:${text}`);
  }
  if (parts.length === 0) return "";
  return isArray ? `[${parts.sort().join()}]` : `{${parts.sort().join()}}`;
}

/** Whether two values have the same `canonicalJson`. Most are the same to the letter, which is quicker to see. */
export function saysTheSame(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b) || canonicalJson(a) === canonicalJson(b);
}
