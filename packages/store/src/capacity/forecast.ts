import { type Capacity, type DatabaseRecord, formatBytes, MAX_DATABASE_BYTES, MAX_DATABASES } from "@waybill/contracts";
import { roomIn } from "../routing/room.ts";

/** Net growth in bytes a day, of all databases together and of the main one. */
export type Growth = Record<"all" | "main", number>;

const LOW_DAYS = 14;
const LOW_SHARE = 0.2;
/** A growth should last about this long. */
const PLANNED_DAYS = 90;

const ADVICE_FOR_MAIN =
  "More databases do not help with that. Lower WAYBILL_ORDER_RETENTION_DAYS if it still holds orders. " +
  "Its directory never shrinks, so otherwise new merchants need a deployment of their own.";

const sum = (numbers: number[]): number => numbers.reduce((all, each) => all + each, 0);

/** What is left under the marks that several databases are filled to. One can stop taking orders short of its mark. */
const roomAsSeveral = (databases: DatabaseRecord[]): number =>
  sum(databases.map(({ number, bytes, has_room }) => (has_room ? Math.max(0, roomIn(number) - (bytes ?? 0)) : 0)));

/** `slack` above 1 asks whether storage is nearly low, so that an alert does not come and go at the threshold. */
export function forecast(data: DatabaseRecord[], growth: Growth | undefined, slack = 1): Capacity {
  const inUse = data.filter(({ state }) => state !== "unopened");
  const sizes = inUse.flatMap(({ state, bytes }) => (state === "up" && bytes !== null ? bytes : []));
  if (sizes.length < inUse.length) {
    const summary = "How much room is left is not known while a database cannot be measured.";
    return { data, room_bytes: null, bytes_per_day: null, days_left: null, is_low: false, summary };
  }

  const [main = 0] = sizes;
  const isSingle = sizes.length === 1;
  const mainRoom = Math.max(0, MAX_DATABASE_BYTES - main);
  const room = isSingle ? mainRoom : roomAsSeveral(inUse);
  const whole = isSingle ? MAX_DATABASE_BYTES : sum(inUse.map(({ number }) => roomIn(number)));
  const daysOf = (bytes: number, rate = 0): number => (rate > 0 ? bytes / rate : Infinity);
  const days = daysOf(room, growth?.all);
  // Once filled the main one takes no orders, but its directory grows on, and more databases do not help with that.
  const mainDays = !isSingle && roomAsSeveral(inUse.slice(0, 1)) === 0 ? daysOf(mainRoom, growth?.main) : Infinity;

  const isLow = days <= LOW_DAYS * slack || room < whole * LOW_SHARE * slack;
  const isMainLow = mainDays <= LOW_DAYS * slack;
  const soonest = Math.min(days, mainDays);
  const sentences = [
    `There is room for ${formatBytes(room)} more${isSingle ? "" : ` in ${sizes.length} databases`}.`,
    describeRate(growth, days),
    isLow && adviceFor(inUse, data.length, growth),
    (isMainLow || mainDays < days) &&
      `The main database, without which no order can be placed, is full in ${inDays(mainDays)}.`,
    isMainLow && ADVICE_FOR_MAIN,
  ];
  return {
    data,
    room_bytes: room,
    bytes_per_day: growth ? Math.round(growth.all) : null,
    days_left: Number.isFinite(soonest) ? Math.floor(soonest * 10) / 10 : null,
    is_low: isLow || isMainLow,
    summary: sentences.filter(Boolean).join(" "),
  };
}

function describeRate(growth: Growth | undefined, days: number): string {
  if (!growth) return "It takes three hours to tell how fast that is being used.";
  if (!Number.isFinite(days)) return "The stored data is not growing at present.";
  return `At the present ${formatBytes(growth.all)} a day, that lasts ${inDays(days)}.`;
}

function inDays(days: number): string {
  if (days < 2) return days < 1 ? "less than a day" : "about a day";
  return days > 3650 ? "over ten years" : `about ${Math.floor(days).toLocaleString("en")} days`;
}

/** `bound` includes those that are not open yet, since a deploy refuses a lower number. */
function adviceFor(inUse: DatabaseRecord[], bound: number, growth: Growth | undefined): string {
  const shorten = "lower WAYBILL_ORDER_RETENTION_DAYS";
  if (inUse.length >= MAX_DATABASES) return `No more databases can be added, so ${shorten}.`;
  const lacking = (growth?.all ?? 0) * PLANNED_DAYS - roomAsSeveral(inUse);
  const wanted = inUse.length + Math.max(1, Math.ceil(lacking / roomIn(1)));
  const count = Math.min(Math.max(wanted, bound), MAX_DATABASES);
  return `Run waybill deploy --databases ${count}, or ${shorten}.`;
}
