import { type Adjustment, canonicalJson, type FulfillmentEvent, type Order, twinGroupOf, twinId } from "@waybill/ucp";

type Entry = FulfillmentEvent | Adjustment;

/**
 * Entries that came without ids and share a type, time and lines are twins, told apart only by a number. A reader sees
 * one snapshot, so its numbers shift when a twin is added. This gives each twin the number that it had before.
 */
export function withStoredIds(order: Order, stored: Order): Order {
  return {
    ...order,
    fulfillment: { ...order.fulfillment, events: renumber(order.fulfillment.events, stored.fulfillment.events) },
    adjustments: renumber(order.adjustments, stored.adjustments),
  };
}

/** From the surest sign that two twins are the same entry to none at all. */
const LIKENESSES: Array<(entry: Entry) => string> = [
  (entry) => canonicalJson({ ...entry, id: undefined }),
  (entry) => canonicalJson(entry.tracking_number ?? entry.totals),
  () => "",
];

function renumber<Each extends Entry>(entries: Each[], stored: Each[]): Each[] {
  const storedTwins = twinsOf(stored);
  if (storedTwins.size === 0) return entries;
  const ids = new Map<Each, string>();
  for (const [group, twins] of twinsOf(entries)) {
    const known = storedTwins.get(group) ?? [];
    const unclaimed = new Set(known);
    for (const likeness of LIKENESSES) {
      const candidates = groupBy([...unclaimed].reverse(), likeness);
      for (const twin of twins.filter((each) => !ids.has(each))) {
        const match = candidates.get(likeness(twin))?.pop();
        if (match && unclaimed.delete(match)) ids.set(twin, match.id);
      }
    }
    for (const [index, twin] of twins.filter((each) => !ids.has(each)).entries())
      ids.set(twin, twinId(group, known.length + index));
  }
  return entries.map((entry) => ({ ...entry, id: ids.get(entry) ?? entry.id }));
}

const twinsOf = <Each extends Entry>(entries: Each[]): Map<string, Each[]> =>
  groupBy(entries, ({ id }) => twinGroupOf(id));

/** `Map.groupBy`, which Node 20 lacks, without the entries that have no key. */
function groupBy<Each>(entries: Each[], keyOf: (entry: Each) => string | undefined): Map<string, Each[]> {
  const groups = new Map<string, Each[]>();
  for (const entry of entries) {
    const key = keyOf(entry);
    if (key === undefined) continue;
    if (!groups.get(key)?.push(entry)) groups.set(key, [entry]);
  }
  return groups;
}
