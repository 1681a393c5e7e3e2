-- Several databases. All have the same tables. With one database, every table below stays empty.

-- In the main database: each database that is open, itself included as number 0.
CREATE TABLE databases (
  number INTEGER PRIMARY KEY,
  -- The revision in edits up to which it has copies of the merchants and subscriptions.
  copied_through INTEGER NOT NULL DEFAULT 0,
  -- 1 while it is empty enough to be given new orders.
  has_room INTEGER NOT NULL DEFAULT 1,
  -- Set while it does not answer the cron.
  down_since INTEGER,
  opened_at INTEGER NOT NULL
);

-- In the main database: the directory. An entry is never changed or deleted.
CREATE TABLE placements (
  -- The hash in the key of an order or of a checkout, so it names nobody.
  hash BLOB PRIMARY KEY,
  database INTEGER NOT NULL
) WITHOUT ROWID;

-- In the main database: the latest edit of each merchant and subscription, for the others to copy.
CREATE TABLE edits (
  revision INTEGER PRIMARY KEY,
  -- A merchant, or the id of a subscription. It may have been deleted.
  subject TEXT NOT NULL UNIQUE
);

-- In the main database: the seats of senders, which all databases share.
CREATE TABLE seats (
  subscription_id TEXT NOT NULL,
  seat INTEGER NOT NULL,
  lease TEXT NOT NULL,
  leased_until INTEGER NOT NULL,
  PRIMARY KEY (subscription_id, seat)
) WITHOUT ROWID;

-- In the main database: the databases that have something to send, and found every seat taken.
CREATE TABLE seat_requests (
  subscription_id TEXT NOT NULL,
  database INTEGER NOT NULL,
  requested_at INTEGER NOT NULL,
  PRIMARY KEY (subscription_id, database)
) WITHOUT ROWID;

-- A checkout with an order in another database, which gets copies of its registrations. Both databases have the row.
CREATE TABLE shared_checkouts (
  checkout_key TEXT NOT NULL,
  -- The one that gets the copies.
  database INTEGER NOT NULL,
  -- Goes up with each change at the home of the checkout. In the other database, that of the copies.
  version INTEGER NOT NULL,
  -- Set only at home, while a copy is due.
  merchant TEXT,
  checkout_id TEXT,
  PRIMARY KEY (checkout_key, database)
) WITHOUT ROWID;
CREATE INDEX shared_checkouts_due ON shared_checkouts (checkout_key) WHERE checkout_id IS NOT NULL;
