import { numberAmongSeveral } from "./numbered.ts";

/** D1 itself failed. Other work would have fared no better, so the thing to do is to wait. */
export class DatabaseOutage extends Error {
  override readonly name = "DatabaseOutage";
  readonly kind: OutageKind;
  /** Which one, if there are several. */
  readonly database: number | undefined;

  constructor(kind: OutageKind, cause: unknown, database?: number) {
    super(cause instanceof Error ? cause.message : String(cause), { cause });
    this.kind = kind;
    this.database = database;
  }
}

export type OutageKind = "full" | "overloaded" | "unmigrated" | "restoring" | "unbound" | "unreachable";

/**
 * D1's errors have no code, only a text. The first of these that fits decides, and `undefined` blames the work.
 * https://developers.cloudflare.com/d1/observability/debug-d1/#error-list
 */
const ERROR_TEXTS: Array<[RegExp, OutageKind | undefined]> = [
  [/a restore is under way/, "restoring"],
  [/the binding DB\w* is/, "unbound"],
  [/exceeded maximum db size|SQLITE_FULL|account has exceeded/i, "full"],
  [/is overloaded|exceeded timeout|SQLITE_(BUSY|LOCKED)/i, "overloaded"],
  [/no such (table|column|index)|has no column named/i, "unmigrated"],
  [/SQLITE_(IOERR|CORRUPT|CANTOPEN|READONLY)/, "unreachable"],
  // One heavy delivery can cause these two, and must not keep its neighbours out for good.
  [/exceeded its (memory|CPU time) limit/i, undefined],
  [/SQLITE_|D1_TYPE_ERROR|constraint failed|too (big|large)/i, undefined],
];

/** The texts for what is wrong with a statement are few and stable. Those for resets and lost connections are not. */
export function outageKindOf(error: unknown): OutageKind | undefined {
  const match = ERROR_TEXTS.find(([text]) => text.test(String(error)));
  return match ? match[1] : "unreachable";
}

/** Makes a call to D1, and throws a `DatabaseOutage` if D1 is at fault. */
export async function callDatabase<Result>(db: D1Database, call: () => Promise<Result>): Promise<Result> {
  try {
    return await call();
  } catch (error) {
    const kind = outageKindOf(error);
    throw kind ? new DatabaseOutage(kind, error, numberAmongSeveral(db)) : error;
  }
}
