import { type NameTie, releaseNames, reserveNames } from "@waybill/store";
import type { Context } from "../context.ts";
import { everywhere, spreadEdits } from "./everywhere.ts";

export interface NameChange {
  /** The names that stop being a merchant's own. */
  names: string[];
  /** What no database may have under them, and the error for one that does. */
  ties: NameTie[];
  refuse(name: string, tie: NameTie): Error;
}

/** Runs an edit in the main database while no other can store anything under some names, and then spreads it. */
export async function changeNames(
  context: Context,
  { names, ties, refuse }: NameChange,
  edit: () => Promise<void>,
): Promise<void> {
  if (names.length === 0) return edit().then(() => spreadEdits(context));
  try {
    const tied = await everywhere(context, async ({ DB, database, now }) =>
      database > 0 ? reserveNames(DB, names, ties, now()) : undefined,
    );
    const first = tied.find(Boolean);
    if (first) throw refuse(first.name, first.tie);
    await edit();
  } finally {
    // One that has not heard of the edit keeps its reservation, which lasts longer than any batch that is under way.
    await spreadEdits(context, ({ DB }) => releaseNames(DB, names));
  }
}
