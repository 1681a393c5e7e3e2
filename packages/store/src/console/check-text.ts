import { NO_RECURSION, NO_SECRETS, ONLY_READS, QueryRefusal } from "./refusal.ts";
import { isSymbol, isWord, type Token, tokenize } from "./tokens.ts";

/** D1 takes 100,000 bytes of SQL, and the console wraps the query in some of its own. */
const MAX_QUERY_BYTES = 50_000;

/** Built-in tables that show raw pages or run a pragma, but for the pragmas that only describe the schema. */
const ENGINE_TABLE =
  /^(pragma_(?!(table_(x?info|list)|index_(x?info|list)|foreign_key_list)$)\w+|dbstat|sqlite_(dbpage|dbdata|stmt|stat4))$/;

export interface CheckedText {
  /** The statement, without the semicolons and comments that followed it. */
  statement: string;
  tokens: Token[];
}

/**
 * The first guard. It judges the text alone, and lets nothing but one SELECT reach D1.
 *
 * @throws {QueryRefusal}
 */
export function checkText(text: string): CheckedText {
  if (new TextEncoder().encode(text).length > MAX_QUERY_BYTES) {
    throw new QueryRefusal(`A query can be at most ${MAX_QUERY_BYTES} bytes long.`);
  }
  // SQLite stops reading at a NUL, so it would see another query than this guard does.
  if (text.includes("\0")) throw new QueryRefusal("A query cannot hold a NUL character.");
  const tokens = tokenize(text);
  while (isSymbol(tokens.at(-1), ";")) tokens.pop();
  if (!isWord(tokens[0], "select", "with", "values")) throw new QueryRefusal(ONLY_READS);
  checkParentheses(tokens);
  tokens.forEach((token, index) => {
    const problem = problemWith(token, tokens[index - 1], tokens[index + 1]);
    if (problem) throw new QueryRefusal(problem);
  });
  return { statement: text.slice(0, tokens.at(-1)?.end), tokens };
}

function problemWith(token: Token, before: Token | undefined, after: Token | undefined): string | undefined {
  // Every statement that can follow WITH and write has one of these reserved words. REPLACE comes with INTO.
  if (isSymbol(token, ";") || isWord(token, "insert", "update", "delete", "into")) return ONLY_READS;
  if (isSymbol(token, "?:@$#")) return "The console binds no parameters. Write each value into the query.";
  if (isWord(token, "recursive") && isWord(before, "with")) return NO_RECURSION;
  if (token.value === "secrets" && !isWord(before, "as")) {
    // Where it expects a table, SQLite takes a string for a name. The second guard finds the other such places.
    const isName = token.kind !== "string" || isWord(before, "from", "join", "in") || isSymbol(before, ".");
    if (isName || isSymbol(after, ".")) return NO_SECRETS;
  }
  if (ENGINE_TABLE.test(token.value)) return `${token.value} cannot be used in the console.`;
  return undefined;
}

/** An early `)` would close the subquery that the console puts the statement in. */
function checkParentheses(tokens: Token[]): void {
  let depth = 0;
  for (const token of tokens) {
    if (isSymbol(token, "()")) depth += token.value === "(" ? 1 : -1;
    if (depth < 0) break;
  }
  if (depth !== 0) throw new QueryRefusal(`The query's parentheses do not match. ${ONLY_READS}`);
}
