import { canonicalWord, type FulfillmentEvent, type Order } from "@waybill/ucp";
import { eventIdentity, inTimeOrder } from "./ledger.ts";
import { canFollow, type Stage, stageOf } from "./stages.ts";

/** What a sequence of events has made of one parcel, or of one line's part of it. */
interface Journey {
  stage: Stage | undefined;
  /** The event that says where it stands now. */
  latest: FulfillmentEvent | undefined;
}

/** The part of one line that travels in one parcel. */
export interface Piece extends Journey {
  trackingNumber: string | undefined;
  /** `undefined` when no event has said how much, which is read as all of the line. */
  quantity: number | undefined;
  /** The sums of the quantities that its `shipped` events and its deliveries name. */
  sent: number;
  arrived: number;
}

/** Stands in for the line id where events name no line of the order. */
export const WHOLE_ORDER = "";

export interface Shipments {
  piecesByLine: Map<string, Piece[]>;
  /** The identities of the events that are no longer the latest word on their shipment. */
  superseded: Set<string>;
}

/**
 * Works out which events belong together. UCP has no shipment id, so the tracking number stands in for one. An event
 * without a tracking number goes with the parcel that is carrying its lines.
 */
export function followShipments(order: Order): Shipments {
  const totals = new Map(order.line_items.map(({ id, quantity }) => [id, quantity.total]));
  const lines = new Map<string, LinePieces>();
  const parcels = new Map<string, Parcel>();
  const superseded = new Set<string>();

  const events = inTimeOrder(order.fulfillment.events, (event) => event);
  for (const event of events) {
    const advance = (journey: Journey, stage = stageOf(event.type)): void => {
      const follows = canFollow(journey.stage, stage);
      const outdated = follows ? journey.latest : event;
      // A word that we do not know may well be news after delivery.
      if (outdated && (follows || stage)) superseded.add(eventIdentity(outdated));
      if (follows) Object.assign(journey, { stage: stage ?? journey.stage, latest: event });
    };

    const parcel = event.tracking_number === undefined ? undefined : entryOf(parcels, event.tracking_number, newParcel);
    if (parcel) advance(parcel);

    const named = event.line_items.filter(({ id }) => totals.has(id));
    const implied = (): Array<{ id: string }> => impliedLines(parcel?.lineIds ?? lines, events.length);
    for (const line of named.length > 0 ? named : implied()) {
      parcel?.lineIds.add(line.id);
      const piece = pieceFor(entryOf(lines, line.id, newLinePieces), event, totals.get(line.id) ?? 0);
      const quantity = "quantity" in line ? Math.abs(Number(line.quantity)) : undefined;
      advance(piece, countInto(piece, event, quantity));
    }
  }
  return { piecesByLine: new Map(Array.from(lines, ([id, { all }]) => [id, all])), superseded };
}

/** Takes an event's quantity into a piece, and gives the stage that it brings: a part delivered is not all of it. */
function countInto(piece: Piece, event: FulfillmentEvent, quantity: number | undefined): Stage | undefined {
  const stage = stageOf(event.type);
  if (quantity === undefined || stage === undefined || stage === "preparing") return stage;
  if (canonicalWord(event.type) === "shipped") piece.sent += quantity;
  if (stage === "delivered") piece.arrived += quantity;
  // A second delivery scan of a parcel whose content is known adds nothing to it.
  const isKnown = piece.sent > 0 && event.tracking_number !== undefined;
  piece.quantity = Math.max(piece.quantity ?? 0, quantity, piece.sent, isKnown ? 0 : piece.arrived);
  return stage === "delivered" && piece.arrived < piece.quantity ? "moving" : stage;
}

/** Past this many (event, line) pairs, which no real order has, working out implied lines would take seconds. */
const MAX_IMPLIED_PAIRS = 500_000;

/** An event that names no lines is about those that its parcel, or without one the order, is known to carry. */
function impliedLines(carried: Set<string> | Map<string, unknown>, eventCount: number): Array<{ id: string }> {
  const isUsable = carried.size > 0 && carried.size * eventCount <= MAX_IMPLIED_PAIRS;
  return (isUsable ? [...carried.keys()] : [WHOLE_ORDER]).map((id) => ({ id }));
}

interface Parcel extends Journey {
  lineIds: Set<string>;
}

interface LinePieces {
  all: Piece[];
  byTrackingNumber: Map<string, Piece>;
  /** Every piece before this index has reached its end. */
  firstOpen: number;
}

const newParcel = (): Parcel => ({ stage: undefined, latest: undefined, lineIds: new Set() });
const newLinePieces = (): LinePieces => ({ all: [], byTrackingNumber: new Map(), firstOpen: 0 });

const hasEnded = (piece: Piece | undefined): boolean => piece?.stage === "delivered" || piece?.stage === "canceled";
const hasLeft = ({ stage }: Piece): boolean => stage !== undefined && stage !== "preparing" && stage !== "ready";

function pieceFor(line: LinePieces, event: FulfillmentEvent, lineTotal: number): Piece {
  const trackingNumber = event.tracking_number;
  const known = trackingNumber === undefined ? undefined : line.byTrackingNumber.get(trackingNumber);
  if (known) return known;

  while (hasEnded(line.all[line.firstOpen])) line.firstOpen += 1;
  const oldestOpen = line.all[line.firstOpen];
  const newest = line.all.at(-1);
  let piece: Piece | undefined;
  if (canonicalWord(event.type) === "shipped" || stageOf(event.type) === "ready") {
    // Sending starts a new piece, unless one was being prepared, or nothing is left to send and no new parcel is named.
    const wasPrepared = newest && !hasLeft(newest) && newest.trackingNumber === undefined;
    const hasAllArrived = newest?.stage === "delivered" && (newest.quantity ?? lineTotal) >= lineTotal;
    piece = wasPrepared || (hasAllArrived && trackingNumber === undefined) ? newest : undefined;
  } else if (trackingNumber === undefined) {
    piece = oldestOpen ?? newest;
  } else {
    piece = [oldestOpen, newest].find((each) => each && !hasEnded(each) && each.trackingNumber === undefined);
  }

  if (!piece) {
    piece = { stage: undefined, latest: undefined, trackingNumber, quantity: undefined, sent: 0, arrived: 0 };
    line.all.push(piece);
  }
  if (trackingNumber !== undefined) {
    piece.trackingNumber = trackingNumber;
    line.byTrackingNumber.set(trackingNumber, piece);
  }
  return piece;
}

function entryOf<Value>(map: Map<string, Value>, key: string, create: () => Value): Value {
  const value = map.get(key) ?? create();
  map.set(key, value);
  return value;
}
