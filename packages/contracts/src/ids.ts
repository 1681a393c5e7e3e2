import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";

/** Alerts are stored and sent as the changes of this one pseudo-order. */
export const ALERTS_KEY = "alerts";

export type IdPrefix = "dlv" | "bak" | "sub" | "alt" | "lease" | "tok" | "aud";

/** An id that sorts by time: 48 bits of milliseconds, then 80 random bits. */
export function newId(prefix: IdPrefix, now: number): string {
  const random = bytesToHex(crypto.getRandomValues(new Uint8Array(10)));
  return firstIdAt(prefix, now) + random;
}

/** Sorts after every id from before this time, and before all others. */
export function firstIdAt(prefix: IdPrefix, time: number): string {
  return `${prefix}_${Math.max(Math.floor(time), 0).toString(16).padStart(12, "0")}`;
}

const encoder = new TextEncoder();

/** 128 bits of SHA-256. JSON keeps the parts apart, whatever characters they hold. */
export function hashOf(...parts: Array<string | null>): string {
  return bytesToHex(sha256(encoder.encode(JSON.stringify(parts))).subarray(0, 16));
}

/** The key contains the merchant, so no merchant can name another's order. */
export function orderKeyOf(merchant: string, orderId: string): string {
  return ["ord", hashOf(merchant, orderId)].join("_");
}

export const isOrderKey = (text: string): boolean => /^ord_[0-9a-f]{32}$/.test(text);

/** What an erased checkout's tombstone is stored under. Like an order's key, it names nobody. */
export function checkoutKeyOf(merchant: string, checkoutId: string): string {
  return ["chk", hashOf(merchant, checkoutId)].join("_");
}

export interface NotificationKey {
  subscriptionId: string;
  changePosition: number;
  database: number;
}

/** An id without a database's number at its end is of the main one. */
export function notificationIdOf(subscriptionId: string, changePosition: number, database = 0): string {
  return `ntf_${subscriptionId.slice("sub_".length)}_${changePosition}${database > 0 ? `_${database}` : ""}`;
}

export function parseNotificationId(id: string): NotificationKey | undefined {
  const [, subscription, position, database = 0] = /^ntf_([0-9a-f]{32})_(\d{1,16})(?:_([1-9]\d?))?$/.exec(id) ?? [];
  return subscription
    ? { subscriptionId: `sub_${subscription}`, changePosition: Number(position), database: Number(database) }
    : undefined;
}
