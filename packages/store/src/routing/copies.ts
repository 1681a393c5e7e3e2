// Every order database has copies of the merchants, their aliases and the subscriptions, without their secrets, so that
// its transactions can rely on them. An edit is copied before its command answers. A database that missed it catches up
// before it is next written to.
import type { Bindings, OrderDatabase } from "../bindings.ts";
import { shownTarget } from "../control/subscriptions/urls.ts";
import { markOrZero, readMark, setMark } from "../orders/marks.ts";
import { followMerchants } from "../orders/merchants.ts";
import { deleteOutboxes } from "../orders/outbox/expiry.ts";
import { numberOf } from "../sql/numbered.ts";
import { withRows } from "../sql/rows.ts";
import { listOf, Sql, sql } from "../sql/statement.ts";
import { ConflictError, conflictIf, rowsOf, type Step, transact } from "../sql/transaction.ts";
import { admission } from "./admission.ts";
import { mainOf } from "./databases.ts";

const PAGE = 2000;

type Row = Record<string, string | number | null>;

/** Brings one database's copies up to date, a page at a time. False if `mayGoOn` stopped it before the last. */
export async function copyEdits(
  bindings: Bindings,
  db: OrderDatabase,
  now: number,
  mayGoOn = (): boolean => true,
): Promise<boolean> {
  const main = mainOf(bindings);
  while (mayGoOn()) {
    const from = await readMark<number>(db, "copied_through", 0);
    const { through, isLast, steps } = await readEdits(main, from, now);
    try {
      if (through > from) {
        await transact(db, [
          admission(bindings, db),
          conflictIf(sql`${markOrZero("copied_through")} <> ${from}`),
          steps,
          setMark("copied_through", through),
        ]);
      }
      if (isLast) {
        await noteCopied(main, numberOf(db), through);
        return true;
      }
    } catch (error) {
      // Another invocation is copying too, and has got further.
      if (!(error instanceof ConflictError)) throw error;
    }
  }
  return false;
}

async function noteCopied(main: D1Database, number: number, revision: number): Promise<void> {
  await sql`
    UPDATE databases SET copied_through = ${revision} WHERE number = ${number} AND copied_through <> ${revision}`.run(
    main,
  );
}

/** The next page of edits, as the steps that copy their subjects as they now are. */
async function readEdits(
  main: D1Database,
  from: number,
  now: number,
): Promise<{ through: number; isLast: boolean; steps: Step }> {
  const page = sql`(SELECT revision, subject FROM edits WHERE revision > ${from} ORDER BY revision LIMIT ${PAGE})`;
  const edited = sql`(SELECT subject FROM ${page})`;
  const [edits = [], merchants = [], aliases = [], subscriptions = []] = (
    await transact(main, [
      sql`SELECT revision, subject FROM ${page}`,
      sql`SELECT * FROM merchants WHERE profile IN ${edited}`,
      sql`SELECT * FROM merchant_aliases WHERE merchant IN ${edited}`,
      sql`SELECT * FROM subscriptions WHERE id IN ${edited}`,
    ])
  ).map((result) => rowsOf<Row>(result));

  const subjects = edits.map(({ subject }) => String(subject));
  const kept = new Set([...merchants.map(({ profile }) => profile), ...subscriptions.map(({ id }) => id)]);
  const gone = subjects.filter((subject) => !kept.has(subject));
  const namesOf = (rows: Row[], column: string): string[] => rows.map((row) => String(row[column]));
  const merchantsWhere = (test: (row: Row) => unknown): string[] => namesOf(merchants.filter(test), "profile");
  const steps = [
    sql`DELETE FROM merchant_aliases WHERE merchant IN ${listOf(subjects)}`,
    gone.length > 0 && [
      sql`DELETE FROM merchants WHERE profile IN ${listOf(gone)}`,
      sql`DELETE FROM subscriptions WHERE id IN ${listOf(gone)}`,
      deleteOutboxes(gone),
    ],
    replaceRows(sql`merchants`, merchants),
    replaceRows(sql`merchant_aliases`, aliases),
    replaceRows(sql`subscriptions`, subscriptions.map(withoutQuery)),
    followMerchants(
      {
        released: [...merchantsWhere(({ orders }) => orders === "any"), ...namesOf(aliases, "alias")],
        polled: merchantsWhere(({ poll_minutes }) => poll_minutes),
        gone,
      },
      now,
    ),
  ];
  return { through: Number(edits.at(-1)?.revision ?? from), isLast: edits.length < PAGE, steps };
}

/** A URL that version 0.1 stored has its query, and any credential in it, until the cron has withheld that. */
const withoutQuery = (subscription: Row): Row => ({
  ...subscription,
  target: shownTarget(String(subscription.target)),
});

/** The columns are the schema's own, as `SELECT *` gave them. */
function replaceRows(table: Sql, rows: Row[]): Sql[] {
  const names = Object.keys(rows[0] ?? {});
  const columns = new Sql([names.join(", ")]);
  return withRows(
    rows,
    names,
    (copies) => sql`INSERT OR REPLACE INTO ${table} (${columns}) SELECT ${columns} FROM ${copies}`,
  );
}
