import { isOrderKey, MerchantFilter, TextFilter } from "@waybill/contracts";
import { type AssessedOrder, type Bindings, getAssessedOrder, listOrders } from "@waybill/store";
import * as z from "zod";
import { ToolError } from "./results.ts";

/** Strict, or a misspelt `reference` would be ignored and another buyer's order shown. */
export const OrderLookup = z.strictObject({
  id: TextFilter.describe("The merchant's order id, or Waybill's key (ord_…) from find_orders."),
  merchant: MerchantFilter.optional().describe("A domain or profile URL. Needed if two merchants use the id."),
  reference: TextFilter.optional().describe("If given, only an order registered with this reference is found."),
  meta: z.looseObject({}).optional().describe("UCP request metadata. Accepted, and not needed."),
});

/** The one order that the arguments name. Two shops can both have an order 1042, and a guess could show a stranger's. */
export async function findOrder(bindings: Bindings, lookup: z.infer<typeof OrderLookup>): Promise<AssessedOrder> {
  const { id, merchant, reference } = lookup;
  // A key is tried first, or a merchant could take over another's key by using it as an order id.
  const byKey = isOrderKey(id) ? await getAssessedOrder(bindings, id) : undefined;
  const query = {
    order_id: byKey?.record.order_id ?? id,
    merchant: merchant ?? byKey?.record.merchant,
    reference,
    after: undefined,
    limit: 1,
  };
  const { data, next } = await listOrders(bindings, query);
  const [match] = data;
  if (next)
    throw new ToolError(
      "ambiguous_order_id",
      "recoverable",
      "Several merchants have an order with this id. Give `merchant`.",
    );
  const found = byKey ?? (match && (await getAssessedOrder(bindings, match.key)));
  if (!found || found.record.key !== match?.key)
    throw new ToolError("not_found", "unrecoverable", "No order has this id. find_orders searches by label too.");
  return found;
}
