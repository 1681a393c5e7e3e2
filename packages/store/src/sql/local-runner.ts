/** SQL for the local runner, which does by itself what `wrangler d1 migrations apply` does for a deployment. */

/** The table that wrangler keeps, so that a local database looks like a deployed one. */
export const CREATE_MIGRATIONS_TABLE = `CREATE TABLE IF NOT EXISTS d1_migrations (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT UNIQUE,
  applied_at TIMESTAMP NOT NULL DEFAULT CURRENT_TIMESTAMP
)`;

export const LIST_MIGRATIONS = "SELECT name FROM d1_migrations";

export const RECORD_MIGRATION = "INSERT INTO d1_migrations (name) VALUES (?)";

/** Safe only while nothing sends. A runner that starts is the only sender, so any lease is left from a crash. */
export const CLEAR_LEASES = ["UPDATE senders SET leased_until = 0", "DELETE FROM seats"];
