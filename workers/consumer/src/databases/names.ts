import { hasSeveral, type NameTie, readOpenDatabases, releaseNames, reserveNames } from "@waybill/store";
import type { Context } from "../context.ts";
import { everywhere, spreadEdits, whereverPossible } from "./everywhere.ts";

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
  const isGuarded = ({ database }: Context): boolean => database > 0 && names.length > 0;
  try {
    const tied = await everywhere(context, async (there) =>
      isGuarded(there) ? reserveNames(there.DB, names, ties, there.now()) : undefined,
    );
    const first = tied.find(Boolean);
    if (first) throw refuse(first.name, first.tie);
    await edit();
  } finally {
    await spreadEdits(context);
    // One that has not heard of the edit keeps its reservation, which lasts longer than any batch that is under way.
    const open =
      names.length > 0 && hasSeveral(context.bindings)
        ? await readOpenDatabases(context.main).catch(() => undefined)
        : undefined;
    await whereverPossible(context, "names_not_released", async (there) => {
      if (isGuarded(there) && open && !open[there.database]?.is_behind) await releaseNames(there.DB, names);
    });
  }
}
