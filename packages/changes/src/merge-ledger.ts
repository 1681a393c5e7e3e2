import { type Adjustment, canonicalWord, type FulfillmentEvent, saysTheSame } from "@waybill/ucp";
import { isSettled, type Ledger } from "./ledger.ts";

/** Something new in the ledger. `edited` tells an edit of a known entry from its first sighting. */
export type LedgerFact = { type: string; edited: boolean } & (
  | { event: FulfillmentEvent; adjustment?: undefined }
  | { adjustment: Adjustment; event?: undefined }
);

export interface MergedLedger {
  ledger: Ledger;
  facts: LedgerFact[];
  /** `status:id` for each settled status that has been announced and that its adjustment does not now have. */
  pastStatuses: string[];
}

/** The union of two ledgers. Any snapshot can add an entry or settle one; only a newer snapshot can edit one. */
export function mergeLedger(stored: Ledger, incoming: Ledger, newer: boolean, pastStatuses: string[]): MergedLedger {
  const events = new Map(stored.events);
  const adjustments = new Map(stored.adjustments);
  const past = new Set(pastStatuses);
  const facts: LedgerFact[] = [];

  for (const [identity, event] of incoming.events) {
    const known = events.get(identity);
    const type = `fulfillment.${canonicalWord(event.type)}`;
    if (!known) facts.push({ type, edited: false, event });
    else if (!newer) continue;
    else if (isEdited(known, event)) facts.push({ type: `${type}.updated`, edited: true, event });
    events.set(identity, event);
  }

  for (const [id, adjustment] of incoming.adjustments) {
    const known = adjustments.get(id);
    if (known && isSettled(known) && !isSettled(adjustment)) continue;
    const type = `adjustment.${canonicalWord(adjustment.type)}`;
    const mark = statusMark(adjustment);
    const isNewStatus = !known || (mark !== statusMark(known) && !past.has(mark));
    if (isNewStatus) facts.push({ type: `${type}.${canonicalWord(adjustment.status)}`, edited: false, adjustment });
    else if (newer && isEdited(known, adjustment)) facts.push({ type: `${type}.updated`, edited: true, adjustment });

    const current = !known || newer || (isNewStatus && !isSettled(known)) ? adjustment : known;
    for (const each of [known, adjustment]) if (each && isSettled(each)) past.add(statusMark(each));
    past.delete(statusMark(current));
    adjustments.set(id, current);
  }
  return { ledger: { events, adjustments }, facts, pastStatuses: [...past].sort() };
}

const statusMark = ({ status, id }: Adjustment): string => `${canonicalWord(status)}:${id}`;

/** Another spelling of the same type or status is no edit. */
function isEdited<Entry extends FulfillmentEvent | Adjustment>(before: Entry, after: Entry): boolean {
  const respelled = (entry: Entry): Entry => ({
    ...entry,
    type: canonicalWord(entry.type),
    status: typeof entry.status === "string" ? canonicalWord(entry.status) : entry.status,
  });
  const sameWords = before.type === after.type && before.status === after.status;
  return !(sameWords ? saysTheSame(before, after) : saysTheSame(respelled(before), respelled(after)));
}
