import { checkoutKeyOf } from "@waybill/contracts";
import {
  type Checkout,
  copyEdits,
  enterInDirectory,
  hasSeveral,
  locate,
  type OpenDatabase,
  type Placement,
  readDirectory,
  type Subject,
} from "@waybill/store";
import type { Context } from "../context.ts";
import { isAvoided } from "./outages.ts";

/** Enough to spread the writes, and few enough that a batch of updates is not cut into slivers. */
const FILLED_AT_ONCE = 4;

/** Where new orders go: one of the first few databases that answer and have room. */
export function chooseDatabase(context: Context, open: OpenDatabase[]): number {
  const up = open.filter(({ down_since }) => down_since === null);
  const answering = up.filter(({ number }) => !isAvoided(context, number));
  const roomy = answering.filter(({ has_room }) => has_room).slice(0, FILLED_AT_ONCE);
  const isOther = ({ number }: OpenDatabase): boolean => number > 0;
  // Everything needs the main database, so its last room is not for orders while another is up.
  const preferences = [roomy, answering.filter(isOther), up.filter(isOther)];
  const choices = preferences.find(({ length }) => length > 0) ?? [];
  return choices[Math.floor(context.random() * choices.length)]?.number ?? 0;
}

/** The database that a subject's own rows go to: its order's, else its checkout's, else the main one. */
export const databaseOf = ({ order, checkout }: Placement): number => order ?? checkout ?? 0;

/** Gives a database the edits that it has missed, before anything is written to it. */
export async function catchUp(context: Context, open: OpenDatabase[]): Promise<void> {
  const { bindings, DB, database, now } = context;
  if (database > 0 && open[database]?.is_behind) await copyEdits(bindings, DB, now());
}

/** Where some subjects are, once any that is new has been placed. With one database this costs no query. */
export async function place(
  context: Context,
  subjects: Subject[],
): Promise<{ placements: Placement[]; open: OpenDatabase[] }> {
  if (!hasSeveral(context.bindings) || subjects.length === 0) {
    return { placements: subjects.map(() => ({ order: null, checkout: null })), open: [] };
  }
  const { listings, open } = await readDirectory(context.bindings, subjects);
  return { placements: await enterInDirectory(context.bindings, listings, chooseDatabase(context, open)), open };
}

/** Groups items by the database that each is placed in. */
export async function byPlacement<Item>(
  context: Context,
  items: Item[],
  subjectOf: (item: Item) => Subject,
): Promise<Array<[Context, Item[]]>> {
  const { placements } = await place(context, items.map(subjectOf));
  const groups = Map.groupBy(items, (_, index) => databaseOf(placements[index] as Placement));
  return [...groups].map(([database, own]) => [context.in(database), own]);
}

/** Groups checkouts by their homes, and places none. */
export async function byHome(context: Context, checkouts: Checkout[]): Promise<Array<[Context, Checkout[]]>> {
  const keyOf = ({ merchant, checkout_id }: Checkout): string => checkoutKeyOf(merchant, checkout_id);
  const homeOf = await locate(context.bindings, checkouts.map(keyOf));
  return [...Map.groupBy(checkouts, (checkout) => homeOf(keyOf(checkout)))].map(([home, own]) => [
    context.in(home),
    own,
  ]);
}

export async function inDatabaseOf(context: Context, orderKey: string): Promise<Context> {
  return context.in((await locate(context.bindings, [orderKey]))(orderKey));
}
