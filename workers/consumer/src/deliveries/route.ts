import {
  enterInDirectory,
  hasSeveral,
  type Listing,
  locateDelivery,
  type OpenDatabase,
  readDirectory,
} from "@waybill/store";
import type { Context } from "../context.ts";
import { joinCheckout } from "../databases/checkouts.ts";
import { restingFrom } from "../databases/outages.ts";
import { chooseDatabase, databaseOf } from "../databases/placement.ts";
import { underMerchant } from "./bodies.ts";
import type { Body } from "./delivery.ts";
import { isErased } from "./latecomers.ts";
import { lookUp } from "./read.ts";

export interface Routes {
  /** The deliveries for each database, by its number. */
  groups: Map<number, Body[]>;
  open: OpenDatabase[];
  /** Those that need a database which did not answer. */
  stranded: Array<{ body: Body; error: unknown }>;
}

/** Finds each delivery's database, and places new orders. It usually costs one read, and a write if any is new. */
export async function route(context: Context, bodies: Body[]): Promise<Routes> {
  if (!hasSeveral(context.bindings)) return { groups: new Map([[0, bodies]]), open: [], stranded: [] };

  const list = (keyed: Body[]): ReturnType<typeof readDirectory> =>
    readDirectory(
      context.bindings,
      keyed.map(({ keys }) => keys),
    );
  const asSigned = await list(bodies);
  const keyed = bodies.map((body, index) => underMerchant(body, asSigned.listings[index]?.merchant ?? ""));
  const { listings, open } = keyed.some((body, index) => body !== bodies[index]) ? await list(keyed) : asSigned;

  // Orders that have their entries go ahead even if the directory cannot take more.
  let refusal: unknown;
  const entered = await enterInDirectory(context.bindings, listings, chooseDatabase(context, open)).catch(
    (error: unknown) => {
      refusal = error;
      return listings;
    },
  );

  const routes: Routes = { groups: new Map(), open, stranded: [] };
  for (const [index, body] of keyed.entries()) {
    const [listing, signed] = [entered[index], asSigned.listings[index]] as [Listing, Listing];
    try {
      if (!listing.isEntered) throw refusal;
      const database = await prepare(context, body, listing);
      const wasErasedAsSigned = body !== bodies[index] && (await isErasedIn(context, bodies[index] as Body, signed));
      routes.groups.set(database, [...(routes.groups.get(database) ?? []), { ...body, wasErasedAsSigned }]);
    } catch (error) {
      routes.stranded.push({ body, error });
    }
  }
  return routes;
}

/** Gives the delivery's database, once that has all that it needs to decide. */
async function prepare(context: Context, { keys, reading }: Body, listing: Listing): Promise<number> {
  // Without its body it names no order, but it may well have been recorded before the body was deleted.
  if (!reading) return (await locateDelivery(context.bindings, keys.id)) ?? 0;
  const database = databaseOf(listing);
  const home = listing.checkout ?? database;
  const resting = restingFrom(context, database);
  if (resting) throw resting;
  if (keys.checkout_id !== null) {
    await joinCheckout(context.in(database), context.in(home), {
      merchant: keys.merchant,
      checkout_id: keys.checkout_id,
    });
  }
  return database;
}

async function isErasedIn(context: Context, body: Body, { order, checkout }: Listing): Promise<boolean> {
  for (const database of new Set([order, checkout].filter((each) => each !== null))) {
    if ((await lookUp(context.in(database), [body])).deliveries.some(({ known }) => isErased(known))) return true;
  }
  return false;
}
