const DATE_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(Z|UTC|[+-]\d\d(?::?\d\d)?)?)?$/i;
const UNIX_TIME = /^\d{9,13}(\.\d+)?$/;

/** Unix times above this are milliseconds: as seconds they would lie past the year 5000. */
const LARGEST_UNIX_SECONDS = 1e11;

/**
 * Milliseconds since 1970 for RFC 3339 text, or for Unix time in seconds or milliseconds. A time without a zone is
 * taken as UTC. Anything else, such as `01/02/2026`, gives `undefined`.
 */
export function parseInstant(value: string | number): number | undefined {
  const text = String(value).trim();
  if (UNIX_TIME.test(text)) {
    const unix = Number(text);
    return Math.round(unix < LARGEST_UNIX_SECONDS ? unix * 1000 : unix);
  }
  const [, date, minutes = "00:00", seconds = "00", fraction = "", zone = "Z"] = DATE_TIME.exec(text) ?? [];
  if (!date || !isCalendarDate(date)) return undefined;
  const offset = /^[+-]/.test(zone) ? `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : "00"}` : "Z";
  const milliseconds = fraction.padEnd(3, "0").slice(0, 3);
  const time = Date.parse(`${date}T${minutes}:${seconds === "60" ? "59" : seconds}.${milliseconds}${offset}`);
  return Number.isNaN(time) ? undefined : time;
}

/** `Date.parse` turns 30 February into a day in March. */
function isCalendarDate(date: string): boolean {
  const day = Number(date.slice(8));
  return day <= 28 || new Date(date).getUTCDate() === day;
}

/** The one spelling of an instant: RFC 3339 in UTC, with milliseconds only if there are any. */
export function formatInstant(time: number): string {
  return new Date(time).toISOString().replace(".000Z", "Z");
}
