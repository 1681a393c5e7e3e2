import { QueryRefusal } from "./refusal.ts";

export interface Token {
  /** A `word` is bare, so it may be a keyword. A `name` was in "", `` or []. */
  kind: "word" | "name" | "string" | "symbol";
  /** In lower case and without quotes. */
  value: string;
  end: number;
}

/** SQLite's own lexical rules (tokenize.c), in which a backslash escapes nothing and comments do not nest. */
const TOKEN = new RegExp(
  [
    /(?<blank>[ \t\n\f\r\uFEFF]+|--[^\n]*|\/\*[\s\S]*?(?:\*\/|$))/,
    /(?<string>(?:'[^']*')+)/,
    /(?<name>(?:"[^"]*")+|(?:`[^`]*`)+|\[[^\]]*\])/,
    /(?<word>[\w\u0080-\uFFFF][\w$\u0080-\uFFFF]*)/,
    /[\s\S]/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);

export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (const { 0: source, index, groups = {} } of text.matchAll(TOKEN)) {
    if (groups.blank) continue;
    const kind = (["string", "name", "word"] as const).find((group) => groups[group]) ?? "symbol";
    if (kind === "symbol" && "'\"`[".includes(source)) throw new QueryRefusal(`The query has an unclosed ${source}.`);
    const value = kind === "string" || kind === "name" ? source.slice(1, -1) : source;
    tokens.push({ kind, value: value.toLowerCase(), end: index + source.length });
  }
  return tokens;
}

export function isSymbol(token: Token | undefined, symbols: string): boolean {
  return token?.kind === "symbol" && symbols.includes(token.value);
}

export function isWord(token: Token | undefined, ...words: string[]): boolean {
  return token?.kind === "word" && words.includes(token.value);
}
