import { amountOf, clip, describeLines, timeOf } from "@waybill/changes";
import { canonicalWord, type LineReference, type Order, webLink } from "@waybill/ucp";
import * as z from "zod";

const MAX_ITEMS = 10;
const MAX_DESCRIPTION_LENGTH = 1000;
const MAX_NAME_LENGTH = 200;

export const TimelineEntry = z.object({
  kind: z.enum(["event", "adjustment"]),
  id: z.string(),
  type: z.string(),
  status: z.string().optional(),
  occurred_at: z.string().optional(),
  description: z.string().optional(),
  carrier: z.string().optional(),
  tracking_number: z.string().optional(),
  tracking_url: z.string().optional(),
  amount: z.int().optional().describe("In minor units. Negative is money returned to the buyer."),
  items: z.array(z.string()),
});
export type TimelineEntry = z.infer<typeof TimelineEntry>;

/** An order's latest events and adjustments as one list, oldest first, and how many earlier ones were left out. */
export function timelineOf(order: Order, limit: number): { entries: TimelineEntry[]; omitted: number } {
  const items = new Map(order.line_items.map(({ id, item }) => [id, item]));
  const describe = (lines: LineReference[] = []): string[] => describeLines(lines, (id) => items.get(id), MAX_ITEMS);
  const events = order.fulfillment.events.map(
    ({ id, type, occurred_at, description, carrier, tracking_number, tracking_url, line_items }): TimelineEntry => ({
      kind: "event",
      id,
      type: canonicalWord(type),
      occurred_at,
      description: description && clip(description, MAX_DESCRIPTION_LENGTH),
      carrier: carrier && clip(carrier, MAX_NAME_LENGTH),
      tracking_number: tracking_number && clip(tracking_number, MAX_NAME_LENGTH),
      tracking_url: webLink(tracking_url),
      items: describe(line_items),
    }),
  );
  const adjustments = order.adjustments.map(
    ({ id, type, status, occurred_at, description, totals, line_items }): TimelineEntry => ({
      kind: "adjustment",
      id,
      type: canonicalWord(type),
      status: canonicalWord(status),
      occurred_at,
      description: description && clip(description, MAX_DESCRIPTION_LENGTH),
      amount: amountOf(totals),
      items: describe(line_items),
    }),
  );
  const all = [...events, ...adjustments].sort((a, b) => timeOf(a) - timeOf(b));
  return { entries: all.slice(-limit), omitted: Math.max(all.length - limit, 0) };
}
