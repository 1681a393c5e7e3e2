import { ask } from "./ask.ts";
import { NO_RECURSION, NO_SECRETS, ONLY_READS, QueryRefusal } from "./refusal.ts";

export interface Instruction {
  opcode: string;
  p2: number;
}

export interface PlanStep {
  id: number;
  parent: number;
  detail: string;
}

export interface Program {
  instructions: Instruction[];
  plan: PlanStep[];
  /** Those that it opens, itself or by an index, however the text or a view names them. */
  tables: string[];
}

/**
 * Put before any text from a user. D1 runs every statement in a string, even after `EXPLAIN …;`, but refuses the whole
 * string if any statement but the last has a parameter. So a second statement behind this one can never run.
 */
export const SINGLE_STATEMENT = 'WITH "waybill parameter" AS (SELECT ?1)';

/** Values for a statement that is to give no rows: the first parameter is its limit. */
export const zeros = (parameters: number): number[] => Array(parameters).fill(0);

const WRITES = new Set([
  "OpenWrite",
  "Clear",
  "Destroy",
  "CreateBtree",
  "SetCookie",
  "ParseSchema",
  "VUpdate",
  "Vacuum",
]);
const OPENS = new Set(["OpenRead", "ReopenIdx"]);

/**
 * The second guard. It knows nothing of SQL's spelling: SQLite compiles the statement, and this judges the program.
 * `rest` is what follows `SINGLE_STATEMENT`, and `parameters` how many the two have.
 *
 * @throws {QueryRefusal}
 */
export async function checkProgram(db: D1Database, rest: string, parameters = 1): Promise<Program> {
  const [program, steps, schema] = (await ask(db, "compiling", () =>
    db.batch([
      db.prepare(`EXPLAIN ${SINGLE_STATEMENT} ${rest}`).bind(...zeros(parameters)),
      db.prepare(`EXPLAIN QUERY PLAN ${SINGLE_STATEMENT} ${rest}`).bind(...zeros(parameters)),
      db.prepare("SELECT rootpage, tbl_name FROM sqlite_schema"),
    ]),
  )) as [D1Result<Instruction>, D1Result<PlanStep>, D1Result<{ rootpage: number; tbl_name: string }>];
  const instructions = program.results;
  const plan = steps.results;
  const owners = new Map(schema.results.map(({ rootpage, tbl_name }) => [rootpage, tbl_name]));
  const tables = new Set<string>();

  for (const { opcode, p2 } of instructions) {
    // Any write opens its transaction with a nonzero second operand.
    if (WRITES.has(opcode) || (opcode === "Transaction" && p2 !== 0)) throw new QueryRefusal(ONLY_READS);
    // The schema lists every table and index but itself.
    if (OPENS.has(opcode)) tables.add(owners.get(p2) ?? "sqlite_schema");
  }
  if (tables.has("secrets") || tables.has("withheld")) throw new QueryRefusal(NO_SECRETS);
  // A table expression that names itself recurses with or without the RECURSIVE keyword.
  if (plan.some(({ detail }) => detail === "RECURSIVE STEP")) throw new QueryRefusal(NO_RECURSION);
  return { instructions, plan, tables: [...tables] };
}
