/** An owner's secret as ciphertext, with the one before it while a rotation is under way. */
export interface SealedSecrets {
  sealed: string | null;
  previous_sealed: string | null;
  previous_until: number | null;
}

/** Sets an owner's secret outright, or deletes it. */
export function setSecret(db: D1Database, owner: string, sealed: string | null): D1PreparedStatement {
  return sealed === null
    ? db.prepare("DELETE FROM secrets WHERE owner = ?").bind(owner)
    : db.prepare("INSERT OR REPLACE INTO secrets (owner, sealed) VALUES (?, ?)").bind(owner, sealed);
}

/** Sets a new secret, and keeps the one it replaces in use until `previousUntil`. */
export async function rotateSealedSecret(
  db: D1Database,
  owner: string,
  sealed: string,
  previousUntil: number,
): Promise<void> {
  const sql = "UPDATE secrets SET previous_sealed = sealed, previous_until = ?, sealed = ? WHERE owner = ?";
  await db.prepare(sql).bind(previousUntil, sealed, owner).run();
}
