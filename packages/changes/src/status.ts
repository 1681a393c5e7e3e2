import { type Adjustment, canonicalWord, type LineItem, type Order, type Total } from "@waybill/ucp";
import type { OrderStatus } from "./change.ts";
import { followShipments, type Piece, type Shipments, WHOLE_ORDER } from "./shipments.ts";
import type { Stage } from "./stages.ts";

/** The status of the whole order: one parcel delivered and one not yet sent is `partially_shipped`. */
export function statusOf(order: Order, shipments: Shipments = followShipments(order)): OrderStatus {
  return endingOf(order) ?? fulfillmentStatusOf(order, shipments);
}

export function isFinished(status: OrderStatus): boolean {
  return status === "delivered" || status === "canceled" || status === "refunded";
}

export function grandTotalOf(totals: Total[] | undefined): number | undefined {
  return totals?.find(({ type }) => canonicalWord(type) === "total")?.amount;
}

function completed({ adjustments }: Order, ...types: string[]): Adjustment[] {
  return adjustments.filter(
    ({ type, status }) => types.includes(canonicalWord(type)) && canonicalWord(status) === "completed",
  );
}

function quantitiesIn(adjustments: Adjustment[]): Map<string, number> {
  const quantities = new Map<string, number>();
  for (const { id, quantity } of adjustments.flatMap(({ line_items }) => line_items ?? [])) {
    quantities.set(id, (quantities.get(id) ?? 0) + Math.abs(quantity ?? Infinity));
  }
  return quantities;
}

function endingOf(order: Order): "canceled" | "refunded" | undefined {
  const cancellations = completed(order, "cancellation");
  const refunds = completed(order, "refund", "refund_transaction");
  const returns = completed(order, "return");

  const nothingLeft = order.line_items.length > 0 && order.line_items.every((line) => line.quantity.total <= 0);
  if (cancellations.some(({ line_items }) => !line_items?.length) || coversEveryLine(cancellations, order))
    return "canceled";
  if (nothingLeft) return cancellations.length === 0 && refunds.length + returns.length > 0 ? "refunded" : "canceled";

  // A return and its refund often carry the same money, so the two kinds are never added up.
  const paid = amountPaid(order);
  if (paid > 0 && Math.max(amountReturned(refunds), amountReturned(returns)) >= paid) return "refunded";
  const withoutAmount = refunds.filter(({ totals }) => !totals?.length);
  return coversEveryLine(withoutAmount, order) ? "refunded" : undefined;
}

function coversEveryLine(adjustments: Adjustment[], { line_items: lines }: Order): boolean {
  if (adjustments.length === 0) return false;
  const covered = quantitiesIn(adjustments);
  const isCovered = ({ id, quantity }: LineItem): boolean =>
    quantity.total <= 0 || (covered.get(id) ?? 0) >= Math.max(quantity.original ?? 0, quantity.total);
  return lines.every(isCovered);
}

/** Some merchants lower the order's total along with a line's quantity, and a part refund would then look whole. */
function amountPaid({ totals, line_items: lines }: Order): number {
  const total = grandTotalOf(totals) ?? 0;
  if (lines.every(({ quantity }) => (quantity.original ?? 0) <= quantity.total)) return total;
  return Math.max(
    total,
    sum(lines.map(({ item, quantity }) => (item.price ?? 0) * (quantity.original ?? quantity.total))),
  );
}

function amountReturned(adjustments: Adjustment[]): number {
  return sum(
    adjustments.map(({ totals = [] }) => Math.abs(grandTotalOf(totals) ?? sum(totals.map(({ amount }) => amount)))),
  );
}

const sum = (numbers: number[]): number => numbers.reduce((a, b) => a + b, 0);

type LineStatus = Exclude<OrderStatus, "canceled" | "refunded">;

function fulfillmentStatusOf(order: Order, { piecesByLine }: Shipments): LineStatus {
  const unnamed = piecesByLine.get(WHOLE_ORDER) ?? [];
  // Parcels that name no lines may hold any of them, so together they are only as far as the slowest.
  const wholeOrder = agree(unnamed.filter(({ stage }) => stage !== "canceled").map(pieceStatusOf));
  const methods = methodsByLine(order);
  const lines = linesToFulfil(order);
  if (lines.length === 0) return wholeOrder;
  return agree(
    lines.map((line) => {
      const pieces = piecesByLine.get(line.id) ?? [];
      const own = lineStatusOf(line, pieces, methods.get(line.id));
      return pieces.length === 0 && wholeOrder !== "processing" ? wholeOrder : own;
    }),
  );
}

/** Some merchants cancel a line and leave its quantity as it was. */
function linesToFulfil(order: Order): LineItem[] {
  const canceled = quantitiesIn(completed(order, "cancellation"));
  return order.line_items
    .map((line) => {
      const left = (line.quantity.original ?? Infinity) - (canceled.get(line.id) ?? 0);
      return canceled.has(line.id) && left < line.quantity.total
        ? { ...line, quantity: { ...line.quantity, total: left } }
        : line;
    })
    .filter(({ quantity }) => quantity.total > 0);
}

const STATUS_AT: Record<Stage, LineStatus> = {
  preparing: "processing",
  ready: "processing",
  moving: "shipped",
  out_for_delivery: "out_for_delivery",
  blocked: "exception",
  ready_for_pickup: "ready_for_pickup",
  delivered: "delivered",
  undeliverable: "exception",
  canceled: "processing",
};

const pieceStatusOf = ({ stage }: Piece): LineStatus => STATUS_AT[stage ?? "preparing"];

function lineStatusOf({ quantity, status }: LineItem, pieces: Piece[], method: string | undefined): LineStatus {
  const statusByMethod = (piece: Piece): LineStatus => {
    if (piece.stage === "ready" && method === "pickup") return "ready_for_pickup";
    return piece.stage === "ready" && method === "digital" ? "delivered" : pieceStatusOf(piece);
  };
  const quantityOf = (some: Piece[]): number => sum(some.map((piece) => piece.quantity ?? quantity.total));
  const allSent = pieces.filter((piece) => statusByMethod(piece) !== "processing");
  // A parcel in trouble stops counting once a replacement is on its way.
  const untroubled = allSent.filter((piece) => statusByMethod(piece) !== "exception");
  const sent = quantityOf(untroubled) >= quantity.total ? untroubled : allSent;
  const onTheWay = sent.filter((piece) => statusByMethod(piece) !== "delivered");
  const delivered = quantityOf(sent) - quantityOf(onTheWay);
  if (delivered >= quantity.total) return "delivered";

  // Some senders never update `fulfilled`, and others send no events, so either is enough.
  const fulfilled = status === "fulfilled" ? quantity.total : quantity.fulfilled;
  if (method === "digital" && fulfilled >= quantity.total) return "delivered";
  const shipped = Math.max(fulfilled, quantityOf(sent));
  const parts = onTheWay.map(statusByMethod);
  if (shipped > quantityOf(sent)) parts.push("shipped");
  if (delivered > 0) parts.push("delivered");
  if (shipped < quantity.total) parts.push("processing");
  return agree(parts);
}

/** One status for several parts. What has arrived does not hold the rest back, and trouble anywhere shows. */
function agree(statuses: LineStatus[]): LineStatus {
  const found = new Set(statuses);
  if (found.has("exception")) return "exception";
  if (found.has("partially_shipped") || (found.has("processing") && found.size > 1)) return "partially_shipped";
  if (found.size > 1) found.delete("delivered");
  const [only = "processing"] = found;
  return found.size > 1 ? "shipped" : only;
}

function methodsByLine({ fulfillment }: Order): Map<string, string | undefined> {
  return new Map(
    fulfillment.expectations.flatMap(({ line_items, method_type }) =>
      line_items.map(({ id }) => [id, method_type] as const),
    ),
  );
}
