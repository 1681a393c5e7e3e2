import { bodyKeyOf } from "../objects/bodies.ts";
import { deleteKeys, listKeys } from "../objects/keys.ts";
import { SNAPSHOT_PREFIX } from "../objects/snapshots.ts";
import { sql } from "../sql/statement.ts";
import { transact } from "../sql/transaction.ts";
import { DERIVED, isCopied, LASTING, LOCAL, reachOf, type Schema } from "./tables.ts";
import { deleting, type RestoreTask } from "./tasks.ts";

/** Dead letters stay, and so does any body that no row points to: its message may still be in the queue. */
const deleteBodyObjects: RestoreTask = {
  table: "deliveries",
  async run({ DB, OBJECTS }, stretch) {
    const large = await sql`SELECT id FROM deliveries WHERE ${stretch} AND body_in = 'r2'`.all<{ id: string }>(DB);
    await deleteKeys(
      OBJECTS,
      large.map(({ id }) => bodyKeyOf(id)),
    );
    return {};
  },
};

const SNAPSHOTS_AT_ONCE = 1000;

const deleteSnapshots: RestoreTask = {
  reach: "main",
  async run({ DB, OBJECTS }, stretch) {
    const keys = await listKeys(OBJECTS, { prefix: SNAPSHOT_PREFIX, limit: SNAPSHOTS_AT_ONCE });
    if (!(await sql`SELECT 1 WHERE ${stretch}`.first(DB))) return {};
    await deleteKeys(OBJECTS, keys);
    return { again: keys.length === SNAPSHOTS_AT_ONCE };
  },
};

/** The first task in a database, and so the one that closes it. */
const close: RestoreTask = {
  async run({ DB }, stretch) {
    await transact(DB, [
      // A reader of the feed may hold any position so far, so none is given out again.
      sql`
        INSERT INTO marks (name, value) SELECT 'last_change', position FROM changes WHERE TRUE ORDER BY position DESC LIMIT 1
        ON CONFLICT DO UPDATE SET value = max(value, excluded.value)`,
      sql`DELETE FROM chains WHERE ${stretch}`,
    ]);
    return {};
  },
};

/** Closes every database, and cuts the ties between them. A whole restore also empties them of all but what has to last. */
export function clearingTasks(schema: Schema, erasuresOnly: boolean): RestoreTask[] {
  const names = [...schema.keys()];
  const ties = [
    ...[...DERIVED].map(([name, rows]) => deleting(name, rows)),
    ...names.filter(isCopied).map((name) => deleting(name, sql`TRUE`, "others")),
  ];
  if (erasuresOnly) return [close, ...ties];
  const tables = names.map((name) =>
    deleting(name, sql`NOT (${LASTING.get(name) ?? false} OR ${LOCAL.get(name) ?? false})`, reachOf(name)),
  );
  return [close, ...ties, deleteBodyObjects, deleteSnapshots, ...tables];
}
