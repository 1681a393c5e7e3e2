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

  /** What to tell the caller, if the outage is one that only several databases have. It quotes nothing of D1's. */
  get explanation(): string | undefined {
    const fault = BINDING_FAULT.exec(this.message)?.[0];
    if (fault) return `Waybill's orders are in several databases, and ${fault}. Run \`waybill deploy\` again.`;
    if (this.database === undefined) return undefined;
    return `This needs database ${this.database}, which ${PREDICAMENTS[this.kind] ?? "did not answer"}. Try again shortly.`;
  }
}

export type OutageKind = "full" | "overloaded" | "unmigrated" | "restoring" | "unbound" | "unreachable";

const PREDICAMENTS: Partial<Record<OutageKind, string>> = {
  full: "is full",
  unmigrated: "lacks a migration",
  restoring: "is being restored",
};

const BINDING_FAULT = /the binding DB\w* is [a-z ]+/;

/**
 * D1's errors have no code, only a text. The first of these that fits decides, and `undefined` blames the work.
 * https://developers.cloudflare.com/d1/observability/debug-d1/#error-list
 */
const ERROR_TEXTS: Array<[RegExp, OutageKind | undefined]> = [
  [/a restore is under way/, "restoring"],
  [BINDING_FAULT, "unbound"],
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
  const number = numberAmongSeveral(db);
  try {
    return await (number ? unlessHanging(call()) : call());
  } catch (error) {
    const kind = outageKindOf(error);
    throw kind ? new DatabaseOutage(kind, error, number) : error;
  }
}

/** D1 itself gives up only after 30 s, and the other databases' work should not wait so long. */
const PATIENCE_MS = 10_000;

/** As with any failure, the call may still take effect. */
function unlessHanging<Result>(answer: Promise<Result>): Promise<Result> {
  const { promise: hanging, reject } = Promise.withResolvers<never>();
  const timer = setTimeout(
    () => reject(new Error(`The call exceeded timeout of ${PATIENCE_MS / 1000} s`)),
    PATIENCE_MS,
  );
  return Promise.race([answer, hanging]).finally(() => clearTimeout(timer));
}
