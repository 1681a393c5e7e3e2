const LANDMARK = /"(?:[^"\\]|\\.)*"|\[\]|\{\}|[[\]{},:]/g;
const MAX_INDENT = 16;

/**
 * Indents a one-line JSON text, and leaves any other text as it is. It only adds blanks: parsing and printing would
 * round a large id and hide a repeated key, which may be the very things that the reader is looking for.
 */
export function indentJson(text: string): string {
  if (text.trim().includes("\n") || !isJson(text)) return text;
  let depth = 0;
  const newLine = (step: number): string => {
    depth += step;
    return `\n${"  ".repeat(Math.min(depth, MAX_INDENT))}`;
  };
  return text.replace(LANDMARK, (mark) => {
    if (mark === "{" || mark === "[") return mark + newLine(1);
    if (mark === "}" || mark === "]") return newLine(-1) + mark;
    return mark === "," ? mark + newLine(0) : mark === ":" ? ": " : mark;
  });
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
