/**
 * Where a table's rows are, when there are several databases:
 * - `spread`: each has its own part.
 * - `copied`: each has the same rows, and the main database has the original.
 * - `main`: in the main database. The table is empty in the others.
 */
export type Home = "spread" | "copied" | "main";

const TABLES: Record<Home, string> = {
  spread: `activity chains changes conflicts deliveries delivery_bodies deviations lanes lookups marks notifications
    order_terms orders registrations senders shared_checkouts tombstones trash`,
  copied: "d1_migrations merchant_aliases merchants sqlite_schema subscriptions",
  main: `audit databases edits episodes merchant_keys merchant_usage placements refusals saved_queries
    saved_query_options seat_requests seats secrets sign_in_attempts tokens unsubscribes withheld`,
};

/** Every table needs an entry. The console does not guess where to look for one that has none. */
export const HOMES: ReadonlyMap<string, Home> = new Map(
  Object.entries(TABLES).flatMap(([home, names]) => names.split(/\s+/).map((name) => [name, home as Home])),
);
