import { canonicalWord } from "@waybill/ucp";

/** Where a parcel stands, in the order in which that usually happens, and the event types that put it there. */
const STAGES = {
  preparing: ["processing", "label_printed", "label_purchased", "label_created", "packed"],
  ready: ["ready"],
  moving: ["shipped", "carrier_picked_up", "confirmed", "in_transit", "delayed"],
  out_for_delivery: ["out_for_delivery"],
  blocked: ["failed_attempt", "buyer_action_required", "exception", "failure"],
  ready_for_pickup: ["ready_for_pickup"],
  delivered: ["delivered", "picked_up"],
  undeliverable: ["undeliverable", "returning_to_sender", "returned_to_sender", "lost"],
  canceled: ["canceled"],
} as const;

export type Stage = keyof typeof STAGES;

const TYPES = Object.entries(STAGES).flatMap(([stage, types]) =>
  types.map((type) => ({ type, stage: stage as Stage })),
);
const BY_TYPE = new Map(TYPES.map(({ type, stage }, rank) => [type as string, { stage, rank }]));

/** `undefined` for a word that Waybill does not know. Such an event is announced, but moves nothing. */
export function stageOf(eventType: string): Stage | undefined {
  return BY_TYPE.get(canonicalWord(eventType))?.stage;
}

export function stageRankOf(type: string): number {
  return BY_TYPE.get(canonicalWord(type))?.rank ?? TYPES.length;
}

/** Once a parcel is delivered, a scan from earlier in its journey is old news, whatever time it carries. */
export function canFollow(current: Stage | undefined, next: Stage | undefined): boolean {
  return current !== "delivered" || next === "delivered" || next === "undeliverable" || next === "canceled";
}
