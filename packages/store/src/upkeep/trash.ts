import type { Storage } from "../bindings.ts";
import { bodyKeyOf } from "../delivery-message.ts";
import { snapshotPrefixOf, versionOfSnapshotKey } from "../snapshots.ts";
import { jsonTable } from "../sql/json-table.ts";
import { transact } from "../sql/transaction.ts";

/** Longer than a queue consumer may run, so whoever had read a row has by then finished with its objects. */
export const READERS_DONE_MS = 20 * 60_000;

interface Trash {
  kind: "body" | "snapshots";
  id: string;
  due_at: number;
}

const trash = jsonTable<Trash>("due_at", "kind", "id");

export function putInTrash(db: D1Database, kind: Trash["kind"], ids: string[], due_at: number): D1PreparedStatement[] {
  const sql = `INSERT OR IGNORE INTO trash (${trash.columns}) SELECT ${trash.columns} FROM ${trash.sql}`;
  return trash.bind(
    db,
    sql,
    ids.map((id) => ({ kind, id, due_at })),
  );
}

interface DueTrash extends Trash {
  version: number | null;
  snapshot_key: string | null;
}

const STEP = 100;

/**
 * Deletes from R2 some of what is due, newest first so that an erasure never waits. Gives true if there may be more.
 */
export async function emptyTrashStep({ DB: db, OBJECTS: objects }: Storage, now: number): Promise<boolean> {
  const sql = `
    SELECT kind, id, due_at, o.version, o.snapshot_key FROM trash LEFT JOIN orders o ON o.key = trash.id
    WHERE due_at <= ? ORDER BY due_at DESC LIMIT ${STEP}`;
  const { results: due } = await db.prepare(sql).bind(now).all<DueTrash>();
  const bodies = due.filter(({ kind }) => kind === "body").map(({ id }) => bodyKeyOf(id));
  if (bodies.length > 0) await objects.delete(bodies);
  for (const entry of due) if (entry.kind === "snapshots") await deleteOldSnapshots(objects, entry);
  await transact(
    db,
    trash.bind(db, `DELETE FROM trash WHERE (${trash.columns}) IN (SELECT ${trash.columns} FROM ${trash.sql})`, due),
  );
  return due.length === STEP;
}

/** Keeps the current snapshot, and any of a later version, which a consumer is about to commit. */
async function deleteOldSnapshots(objects: R2Bucket, { id, version, snapshot_key }: DueTrash): Promise<void> {
  let cursor: string | undefined;
  do {
    const page = await objects.list({ prefix: snapshotPrefixOf(id), cursor });
    const old = page.objects
      .map(({ key }) => key)
      .filter((key) => key !== snapshot_key && versionOfSnapshotKey(key) <= (version ?? Infinity));
    if (old.length > 0) await objects.delete(old);
    cursor = page.truncated ? page.cursor : undefined;
  } while (cursor);
}
