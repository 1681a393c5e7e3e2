/**
 * A buyer's email is skipped when no registration has an address. One that then comes gives it a second chance. Either
 * the skip is recorded first and the registration reopens it, or the registration is, and recording the skip does.
 */
import type { OrderDatabase } from "../../bindings.ts";
import { listOf, type Sql, sql } from "../../sql/statement.ts";
import { ordersOf, type RegistrationIds, registered } from "../registrations/match.ts";
import { openLanes } from "./lanes.ts";

/** The response of such a skip, by which it is found again. */
export const UNADDRESSED = "Skipped: no registration names a buyer's address for it.";

/** Makes pending those of a subscription's notifications that were skipped for want of an address, and now have one. */
function reopenAddressed(subscriptionId: string, positions: Sql): Sql {
  return sql`
    UPDATE notifications SET state = 'pending'
    WHERE subscription_id = ${subscriptionId} AND change_position IN ${positions} AND +state = 'skipped'
      AND coalesce(attempts ->> '$[#-1].response', sent_response) = ${UNADDRESSED}
      AND (
        SELECT ${registered(sql`buyer_email`, sql`o`)} FROM changes c CROSS JOIN orders o ON o.key = c.order_key
        WHERE c.position = change_position
      ) IS NOT NULL`;
}

/** The ids of the subscriptions that email each order's own buyer. */
export async function findBuyerSubscriptions(db: OrderDatabase): Promise<string[]> {
  const rows = await sql`SELECT id FROM subscriptions WHERE channel = 'email' AND target = 'buyer'`.all<{ id: string }>(
    db,
  );
  return rows.map(({ id }) => id);
}

/** How old news may be and still be emailed to a buyer whose address comes late. */
const CATCH_UP_MS = 3_600_000;

/**
 * Two steps that follow the saving of a registration, of which the first counts the notifications that it reopens. Even
 * a registration without an address can bring one, by linking an order to its checkout.
 */
export function catchUpBuyer(registration: RegistrationIds, subscriptionIds: string[], now: number): [Sql[], Sql[]] {
  const orders = ordersOf(registration);
  const recent = sql`(SELECT position FROM changes WHERE order_key IN ${orders} AND +recorded_at >= ${now - CATCH_UP_MS})`;
  return [
    subscriptionIds.map((id) => reopenAddressed(id, recent)),
    subscriptionIds.map((id) => openLanes(id, orders, now)),
  ];
}

/** The step that goes with recording a sender's attempts, or none. */
export function reopenIfAddressedMeanwhile(
  subscriptionId: string,
  outcomes: Array<{ change_position: number; attempt: { response: string } }>,
): Sql | false {
  const positions = outcomes
    .filter(({ attempt }) => attempt.response === UNADDRESSED)
    .map((each) => each.change_position);
  return positions.length > 0 && reopenAddressed(subscriptionId, listOf(positions));
}
