-- JSON array: those of its rows in order_terms that the order lists itself, which spares each an index entry.
ALTER TABLE orders ADD COLUMN terms TEXT;
-- 0 if its order lists it. The cron narrows the index by order to the others: see retired-indexes.ts.
ALTER TABLE order_terms ADD COLUMN unlisted INTEGER NOT NULL DEFAULT 1;

-- 1 if the cron is to give it a lookup, should its order not come. The mark is how far the cron has got in updated_at.
ALTER TABLE registrations ADD COLUMN awaits_order INTEGER;
INSERT INTO marks (name, value) SELECT 'awaited_through', updated_at FROM registrations ORDER BY updated_at DESC LIMIT 1;
