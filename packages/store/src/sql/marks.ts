export type MarkName =
  "last_change" | "bodies_expired" | "strays_expired" | "registrations_expired" | "objects_checked";

export async function readMark<Value extends string | number>(
  db: D1Database,
  name: MarkName,
  start: Value,
): Promise<Value> {
  return (await db.prepare("SELECT value FROM marks WHERE name = ?").bind(name).first<Value>("value")) ?? start;
}

export function setMark(db: D1Database, name: MarkName, value: string | number): D1PreparedStatement {
  return db.prepare("INSERT OR REPLACE INTO marks (name, value) VALUES (?, ?)").bind(name, value);
}

/**
 * SQLite reuses the positions at the end of a table. After deleting deliveries, no mark may lie beyond the last one.
 */
export function rewindDeliveryMarks(db: D1Database): D1PreparedStatement {
  return db.prepare(`
    UPDATE marks SET value = min(value, (SELECT coalesce(max(position), 0) FROM deliveries))
    WHERE name IN ('bodies_expired', 'strays_expired')`);
}
