import {
  type Alert,
  type Change,
  type Description,
  describeChange,
  eventIdentity,
  followShipments,
  isAlert,
} from "@waybill/changes";
import { ALERTS_KEY, readOrderWithBuyer, readSnapshot } from "@waybill/store";
import { type Order, wordToLabel } from "@waybill/ucp";
import type { Context } from "../context.ts";

/** What Slack and email need to know about an order at the moment of sending. */
export interface Audience {
  order: Order;
  superseded: Set<string>;
  buyerEmail: string | undefined;
  buyerLocale: string | undefined;
}

export async function readAudience({ DB, OBJECTS }: Context, orderKey: string): Promise<Audience | undefined> {
  const row = orderKey === ALERTS_KEY ? null : await readOrderWithBuyer(DB, orderKey);
  if (!row) return undefined;
  const order = await readSnapshot(OBJECTS, row);
  return {
    order,
    superseded: followShipments(order).superseded,
    buyerEmail: row.buyer_email ?? undefined,
    buyerLocale: row.buyer_locale ?? undefined,
  };
}

export interface MessageForPeople extends Pick<Description, "headline" | "details" | "items"> {
  links: Array<[label: string, url: string]>;
}

/**
 * A change or an alert in words, each text on one line. Gives `undefined` for a change that has been superseded, before
 * it was recorded or while it waited: nobody should read "shipped" after "delivered".
 */
export function messageForPeople(
  body: string,
  audience: Audience | undefined,
  locale?: string,
): MessageForPeople | undefined {
  const parsed: Change | Alert = JSON.parse(body);
  if (isAlert(parsed)) {
    const headline = `Waybill: ${wordToLabel(parsed.type.slice("alert.".length)).toLowerCase()}`;
    return { headline, details: [["Alert", parsed.data.content]], items: [], links: [] };
  }
  const { event, superseded } = parsed.data;
  if (superseded || (event && audience?.superseded.has(eventIdentity(event)))) return undefined;

  const { headline, details, items, trackingUrl, orderUrl } = describeChange(parsed, audience?.order, locale);
  const links: Array<[string, string | undefined]> = [
    ["Track the shipment", trackingUrl],
    ["View the order", orderUrl],
  ];
  return {
    headline: oneLine(headline),
    details: details.map(([label, text]) => [label, oneLine(text)]),
    items: items.map(oneLine),
    links: links.filter((link): link is [string, string] => link[1] !== undefined),
  };
}

/** A line break would let a merchant start a header or forge a line, and a direction mark would reorder ours. */
function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]+/gu, " ");
}
