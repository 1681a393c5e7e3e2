import type { OrderDatabase } from "../bindings.ts";
import { inEach } from "../routing/databases.ts";
import { ask } from "./ask.ts";
import type { Query } from "./compile.ts";
import { QueryRefusal } from "./refusal.ts";
import { isWord, type Token } from "./tokens.ts";

/** A few seconds of D1's one thread. */
const MAX_STEPS = 50_000_000;
/** Counting a table reads it, so counting stops here. */
const MAX_COUNTED_ROWS = 100_000;
/** The guess for a JSON array or a summary of a table. It is low, so that an ordinary query is never refused. */
const FEW_ROWS = 5;
const SUMMARY = { rows: FEW_ROWS, readsTables: true };
const TOO_COSTLY =
  "This query would combine over 50 million rows, and hold up every delivery meanwhile. Join on a key, or narrow it.";

const LOOP = /^(SCAN|SEARCH) (?:main\.)?(.+?)(?: (?:USING|VIRTUAL TABLE|LEFT-JOIN|EXISTS)\b(.*))?$/is;
const CONSTANT_ROWS = /^SCAN (?:(\d+)(?: CONSTANT ROWS|-ROW VALUES CLAUSE)|CONSTANT ROW)$/;
const SUBQUERY = /^(?:MATERIALIZE|CO-ROUTINE) (.+)$/s;
const DISCARDING_WORDS = "where on using natural group having order distinct offset union except intersect in exists";

interface Estimate {
  steps: number;
  rows: number;
  readsTables: boolean;
}

/**
 * D1 cannot interrupt a query, so this refuses one whose plan multiplies too many rows, as a join without a condition
 * does. It is an estimate that catches accidents. D1's own limit of 30 seconds stops the rest.
 *
 * @throws {QueryRefusal}
 */
export async function checkCost(databases: OrderDatabase[], query: Query): Promise<void> {
  const scanned = new Set<string>();
  const atWorst = estimateSteps(query, (table) =>
    query.tables.includes(table) && scanned.add(table) ? MAX_COUNTED_ROWS : undefined,
  );
  if (atWorst <= MAX_STEPS) return;

  // The plan is the same everywhere, but the tables' sizes are not.
  for (const sizes of await inEach(databases, (db) => countRows(db, [...scanned]))) {
    if (estimateSteps(query, (table) => sizes.get(table)) > MAX_STEPS) throw new QueryRefusal(TOO_COSTLY);
  }
}

/**
 * The same check, for a query whose only table is a subquery of the console's own, with a known number of rows.
 *
 * @throws {QueryRefusal}
 */
export function checkCostOver(query: Query, table: string, rows: number): void {
  const plan = query.plan.filter(({ detail }) => SUBQUERY.exec(detail)?.[1] !== table);
  const steps = estimateSteps({ ...query, plan }, (name) => (name === table ? rows : undefined));
  if (steps > MAX_STEPS) throw new QueryRefusal(TOO_COSTLY);
}

async function countRows(db: D1Database, tables: string[]): Promise<Map<string, number>> {
  if (tables.length === 0) return new Map();
  const counts = tables.map((table) => `(SELECT count(*) FROM (SELECT 1 FROM "${table}" LIMIT ${MAX_COUNTED_ROWS}))`);
  const [sizes = []] = await ask(db, "running", () => db.prepare(`SELECT ${counts}`).raw<number[]>());
  return new Map(tables.map((table, index) => [table, Number(sizes[index])]));
}

function estimateSteps({ plan, instructions, tokens }: Query, sizeOf: (table: string) => number | undefined): number {
  const discardsRows =
    instructions.some(({ opcode }) => opcode.startsWith("Agg")) ||
    tokens.some((token) => isWord(token, ...DISCARDING_WORDS.split(" ")));
  const subqueries = new Map<string, Estimate>();
  const arrayRows = longestArrayIn(tokens);

  function sourceOf(detail: string): Omit<Estimate, "steps"> | undefined {
    const constant = CONSTANT_ROWS.exec(detail);
    if (constant) return { rows: Number(constant[1] ?? 1), readsTables: false };
    const [, verb, name = "", how = ""] = LOOP.exec(detail) ?? [];
    if (!verb) return undefined;
    if (detail.includes(" VIRTUAL TABLE ")) return { rows: arrayRows, readsTables: false };
    const isRange = /[<>]/.test(how) && !how.includes("=");
    // A search without a constraint is the plan for min() or max(), which may well read everything.
    if (verb === "SEARCH" && how.includes("(") && !isRange) return { rows: 1, readsTables: true };
    const candidates = namesBehind(name.toLowerCase(), tokens).flatMap((candidate) => {
      const subquery = subqueries.get(candidate);
      // A subquery of tables that SQLite could not flatten is most often a summary, of a size that no plan shows.
      if (subquery) return subquery.readsTables ? SUMMARY : subquery;
      const size = sizeOf(candidate);
      return size === undefined ? [] : { rows: isRange ? size / 4 : size, readsTables: true };
    });
    return candidates.sort((a, b) => b.rows - a.rows)[0] ?? SUMMARY;
  }

  /** Loops that share a parent are nested, so their rows multiply. The arms of a compound query add up. */
  function estimate(parent: number, stopsAtCap: boolean): Estimate {
    let [steps, looped, fromArms, readsTables] = [0, 1, 0, false];
    for (const { id, detail } of plan.filter((step) => step.parent === parent)) {
      const source = sourceOf(detail);
      const inner = estimate(id, stopsAtCap && !detail.startsWith("MATERIALIZE") && !/SUBQUERY \d/.test(detail));
      const name = SUBQUERY.exec(detail)?.[1];
      if (name) subqueries.set(name.toLowerCase(), inner);
      if (/^(COMPOUND|LEFT-MOST|UNION|MERGE|LEFT$|RIGHT$)/.test(detail)) fromArms += inner.rows;
      looped *= Math.max(source?.rows ?? 1, 1);
      steps += detail.startsWith("CORRELATED") ? looped * inner.steps : inner.steps;
      if (source && !stopsAtCap) steps += looped;
      readsTables ||= Boolean(source?.readsTables) || inner.readsTables;
    }
    return { steps, rows: Math.max(looped, fromArms), readsTables };
  }

  // When every combination becomes a row of the result, the cap on rows ends the work.
  return estimate(0, !discardsRows).steps;
}

/** A plan names a table by its alias. In the text the table comes before the alias, which may be used more than once. */
function namesBehind(alias: string, tokens: Token[]): string[] {
  const aliased = tokens.flatMap(({ value }, index) =>
    value === alias ? (tokens[index - (isWord(tokens[index - 1], "as") ? 2 : 1)]?.value ?? []) : [],
  );
  return [alias, ...aliased];
}

function longestArrayIn(tokens: Token[]): number {
  const arrays = tokens.filter(({ kind, value }) => kind === "string" && /^\s*[[{]/.test(value));
  const madeUp = tokens.some((token) => isWord(token, "zeroblob", "randomblob")) ? MAX_COUNTED_ROWS : FEW_ROWS;
  return Math.max(madeUp, ...arrays.map(({ value }) => value.split(",").length));
}
