import { DAY_MS } from "@waybill/contracts";
import {
  type DueTrash,
  emptyTrash,
  listOldBodies,
  listSnapshots,
  readDueTrash,
  type Trash,
  trashOrphanBodies,
  trashOrphanSnapshots,
} from "@waybill/store";
import { cutoffOf } from "./chore.ts";
import { walk } from "./walk.ts";

/** A queue keeps a message for 14 days at most, so a body older than this has none left that points to it. */
const ORPHAN_DAYS = 15;

export const emptyDueTrash = walk<DueTrash, Trash>({
  name: "trash",
  read: ({ DB, now }, after, limit) => readDueTrash(DB, now(), after, limit),
  placeOf: ({ due_at, kind, id }) => ({ due_at, kind, id }),
  work: emptyTrash,
  atEnd: "restart",
});

export const findOrphanBodies = walk<string, string>({
  name: "orphan_bodies",
  page: 500,
  read: (context, after, limit) => listOldBodies(context.OBJECTS, cutoffOf(context, ORPHAN_DAYS), after, limit),
  placeOf: (id) => id,
  work: ({ bindings }, ids) => trashOrphanBodies(bindings, ids),
  atEnd: "wait",
});

export const findOrphanSnapshots = walk<string, string>({
  name: "orphan_snapshots",
  page: 1000,
  read: ({ OBJECTS }, after, limit) => listSnapshots(OBJECTS, after, limit),
  placeOf: (key) => key,
  work: ({ bindings }, keys) => trashOrphanSnapshots(bindings, keys),
  atEnd: "stop",
  round: ({ now }) => Math.floor(now() / DAY_MS),
});
