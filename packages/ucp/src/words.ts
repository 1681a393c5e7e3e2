const MAX_WORD_LENGTH = 64;
const PLAIN_WORD = /^[a-z]{1,31}(_[a-z]{1,10}){0,3}$/;

const SYNONYMS = new Map([
  ["attempted_delivery", "failed_attempt"],
  ["fulfillment_canceled", "canceled"],
  ["fulfillment_cancelled", "canceled"],
  ["cancelled", "canceled"],
]);

/** An order has few words, and the rules ask for each many times. Merchants choose them, so the number is bounded. */
const recentWords = new Map<string, string>();
const MAX_RECENT_WORDS = 1000;

/**
 * A merchant's word for a type or status in lower snake case, with synonyms folded. It never holds a dot, so it is
 * safe as one part of a change type.
 *
 * @example canonicalWord("Out For Delivery"); // "out_for_delivery"
 */
export function canonicalWord(word: string): string {
  const known = recentWords.get(word);
  if (known !== undefined) return known;
  const canonical = fold(word);
  if (recentWords.size >= MAX_RECENT_WORDS) recentWords.clear();
  if (word.length <= MAX_WORD_LENGTH) recentWords.set(word, canonical);
  return canonical;
}

function fold(word: string): string {
  const snake = PLAIN_WORD.test(word) ? word : toSnakeCase(word);
  return SYNONYMS.get(snake) ?? snake;
}

function toSnakeCase(word: string): string {
  const parts = word
    .slice(0, MAX_WORD_LENGTH)
    .normalize("NFKC")
    .replace(/(\p{Ll}|\p{N})(\p{Lu})/gu, "$1 $2")
    .toLowerCase()
    .match(/[\p{L}\p{M}\p{N}]+/gu);
  return parts?.join("_") ?? "unknown";
}

/** A canonical word for people to read: `out_for_delivery` becomes "Out for delivery". */
export function wordToLabel(word: string): string {
  const text = word.replaceAll("_", " ");
  return text.charAt(0).toUpperCase() + text.slice(1);
}
