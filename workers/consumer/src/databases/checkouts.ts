// Checkouts whose orders are in another database. See orders/registrations/shared.ts in the store.
import {
  type Checkout,
  copyCheckout,
  type DueCopy,
  type Effects,
  hasCopies,
  readDueCopies,
  shareCheckouts,
} from "@waybill/store";
import type { Context } from "../context.ts";

/** Has an order's database share a checkout, unless it does already. */
export async function joinCheckout(own: Context, home: Context, checkout: Checkout): Promise<void> {
  if (own.database === home.database || (await hasCopies(own.DB, checkout))) return;
  const copy = { ...checkout, database: own.database };
  await shareCheckouts(home.DB, [copy]);
  await makeCopy(home, copy);
}

export function makeCopy(home: Context, copy: DueCopy): Promise<Effects> {
  return copyCheckout(home.bindings, { from: home.DB, to: home.in(copy.database).DB }, copy, home.now());
}

/** Finishes the copies that were interrupted. Throws if one cannot be made. */
export async function makeDueCopies(home: Context): Promise<void> {
  for (;;) {
    const due = await readDueCopies(home.DB, ["", 0], 10);
    if (due.length === 0) return;
    for (const copy of due) await makeCopy(home, copy);
  }
}
