-- The dashboard's own tables, and views for the SQL console. docs/query.md describes the views.

CREATE TABLE saved_queries (
  name TEXT PRIMARY KEY,
  sql TEXT NOT NULL,
  saved_at INTEGER NOT NULL
) WITHOUT ROWID;

-- Recent tries at signing in. The client is a hash of its network address.
CREATE TABLE sign_in_attempts (
  window_start INTEGER NOT NULL,
  client TEXT NOT NULL,
  count INTEGER NOT NULL,
  PRIMARY KEY (window_start, client)
) WITHOUT ROWID;

CREATE INDEX registrations_by_merchant_time ON registrations (merchant, updated_at);
