import * as z from "zod";

export const MAX_DATABASE_BYTES = 10_000_000_000;

export const DatabaseRecord = z
  .object({
    number: z.int().describe("The main database is 0."),
    binding: z.string(),
    state: z
      .enum(["up", "down", "unopened", "unbound", "misbound"])
      .describe("`unopened` until the cron starts to use it. `unbound` and `misbound` are faults of the deploy."),
    bytes: z.int().nullable().describe("Of the 10 GB that D1 allows. Null unless it answered."),
    has_room: z.boolean().describe("It may be given new orders."),
  })
  .meta({ id: "Database" });
export type DatabaseRecord = z.infer<typeof DatabaseRecord>;

export const Capacity = z
  .object({
    data: z.array(DatabaseRecord),
    room_bytes: z.int().nullable().describe("What is left for new orders. Null while a database cannot be measured."),
    bytes_per_day: z
      .int()
      .nullable()
      .describe("Net growth over up to a day. Null until it has been watched for three hours."),
    days_left: z.number().nullable().describe("Until the room is used up at that rate. Null without growth or a rate."),
    is_low: z.boolean().describe("There are at most 14 days left, or under a fifth of the room."),
    summary: z.string().describe("The above in a sentence, with what to do if it is low."),
  })
  .meta({ id: "Capacity" });
export type Capacity = z.infer<typeof Capacity>;

/** A database that may hold orders and cannot be read as itself. While there is one, no total is the whole. */
export const isAbsent = ({ state }: DatabaseRecord): boolean => state !== "up" && state !== "unopened";

export function formatBytes(bytes: number): string {
  return bytes >= 1e9 ? `${(bytes / 1e9).toFixed(1)} GB` : `${(bytes / 1e6).toFixed(bytes < 1e7 ? 1 : 0)} MB`;
}

/** What is wrong with a database, and what to do about it. */
export function problemOf({ state, binding }: DatabaseRecord): string | undefined {
  return {
    up: undefined,
    down: "It does not answer. Its orders' webhooks are kept until it does.",
    unopened: "It is not in use yet. If that lasts over a minute, see database_not_opened in the consumer's log.",
    unbound: `The binding ${binding} is missing. Run waybill deploy again.`,
    misbound: `The binding ${binding} is to another database. Run waybill deploy again.`,
  }[state];
}
