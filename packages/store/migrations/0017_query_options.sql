-- The database and the second statement of a saved query. They are not columns of saved_queries,
-- because version 0.1 writes that table without naming its columns.
CREATE TABLE saved_query_options (
  name TEXT PRIMARY KEY,
  -- That of the saved query. If they differ, version 0.1 has replaced the query, and this row does not count.
  saved_at INTEGER NOT NULL,
  database INTEGER,
  combine TEXT
) WITHOUT ROWID;
