import { checkoutKeyOf } from "@waybill/contracts";
import {
  copyEdits,
  type DueCopy,
  databasesOf,
  deleteRegistration,
  hasRoom,
  hasSeveral,
  inThoseThatAnswer,
  openDatabases,
  readAliasedRegistrations,
  readDueCopies,
  readOpenDatabases,
  saveConditions,
} from "@waybill/store";
import type { Context } from "../context.ts";
import { makeCopy } from "../databases/checkouts.ts";
import { storeRegistration } from "../registrations.ts";
import type { Chore } from "./chore.ts";
import { walk } from "./walk.ts";

/** Opens newly bound databases, and notes which have room and which are down. Gives the others that answer. */
export async function tendDatabases(context: Context): Promise<number[]> {
  const { bindings, main, now, log } = context;
  const bound = databasesOf(bindings);
  let open = await readOpenDatabases(main);
  if (bound.length > Math.max(open.length, 1)) {
    await openDatabases(bindings, Math.max(open.length, 1), now()).catch((error: unknown) =>
      log.error("database_not_opened", error),
    );
    open = await readOpenDatabases(main);
  }

  const answers = await inThoseThatAnswer(bound.slice(0, open.length), (db) => hasRoom(bindings, db));
  const seen = open.map(({ number, has_room, down_since }) => {
    const answer = answers[number];
    if (answer?.status === "fulfilled") return { number, has_room: Number(answer.value), down_since: null };
    log.error("database_unreachable", answer?.reason, { database: number });
    return { number, has_room, down_since: down_since ?? now() };
  });
  await saveConditions(
    main,
    seen.filter(
      ({ number, has_room, down_since }) =>
        has_room !== open[number]?.has_room || down_since !== open[number]?.down_since,
    ),
  );
  return seen.filter(({ number, down_since }) => number > 0 && down_since === null).map(({ number }) => number);
}

/** It goes by the database's own record, so it also mends copies that Time Travel has taken back. */
export const copyMissedEdits: Chore = async ({ bindings, DB, database, now }) => {
  if (database > 0) await copyEdits(bindings, DB, now());
  return false;
};

export const finishCheckoutCopies = walk<DueCopy, [string, number]>({
  name: "checkout_copies",
  page: 20,
  read: async ({ bindings, DB }, after = ["", 0], limit) =>
    hasSeveral(bindings) ? readDueCopies(DB, after, limit) : [],
  placeOf: ({ merchant, checkout_id, database }) => [checkoutKeyOf(merchant, checkout_id), database],
  async work(home, copies) {
    for (const copy of copies) await makeCopy(home, copy);
  },
  atEnd: "restart",
});

const ADOPTIONS_PER_STEP = 10;

/** Registrations under a name that has become an alias pass to its merchant. One database does this with the edit. */
export const adoptRegistrations: Chore = async (context) => {
  if (!hasSeveral(context.bindings)) return false;
  const aliased = await readAliasedRegistrations(context.DB, ADOPTIONS_PER_STEP);
  for (const { id, ...registration } of aliased) {
    if (!context.hasBudget()) return true;
    await storeRegistration(context, registration);
    await deleteRegistration(context.DB, id);
  }
  return aliased.length === ADOPTIONS_PER_STEP;
};
