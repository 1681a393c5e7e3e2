/** Control characters, line and paragraph separators, and the marks that reorder the text around them. */
const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

function spellOut(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Text as one inert line: it cannot move the cursor, set the title or clipboard, or pass for another line. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, spellOut);
}

/** The same value to a JSON parser. `JSON.stringify` alone lets DEL, C1 controls and direction marks through. */
export function printableJson(value: unknown): string {
  return printable(JSON.stringify(value));
}
