const DATE_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(Z|UTC|[+-]\d\d(?::?\d\d)?)?)?$/i;
const PLAIN_UTC = /^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])T([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d{3})?Z$/;
const UNIX_TIME = /^\d{9,13}(\.\d+)?$/;

const MAIL_DATE =
  /^(?:[a-z]{3}, *)?(\d\d?) +([a-z]{3}) +(\d{4}) +(\d\d:\d\d(?::\d\d)?) +([a-z]{1,3}|[+-]\d\d:?\d\d)(?: *\([^()]*\))?$/i;
const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
/** RFC 2822, section 4.3. */
const ZONES = new Map(
  Object.entries({
    UT: "Z",
    GMT: "Z",
    EDT: "-04",
    EST: "-05",
    CDT: "-05",
    CST: "-06",
    MDT: "-06",
    MST: "-07",
    PDT: "-07",
    PST: "-08",
  }),
);

/** Unix times above this are milliseconds: as seconds they would lie past the year 5000. */
const LARGEST_UNIX_SECONDS = 1e11;

/**
 * Milliseconds since 1970 for RFC 3339 or RFC 2822 text, or for Unix time in seconds or milliseconds. A time without a
 * zone is taken as UTC. Anything else, such as `01/02/2026`, gives `undefined`.
 */
export function parseInstant(value: string | number): number | undefined {
  const text = String(value).trim();
  if (isPlainUtc(text)) return Date.parse(text);
  if (UNIX_TIME.test(text)) {
    const unix = Number(text);
    return Math.round(unix < LARGEST_UNIX_SECONDS ? unix * 1000 : unix);
  }
  const [, date, minutes = "00:00", seconds = "00", fraction = "", zone = "Z"] =
    DATE_TIME.exec(text) ?? DATE_TIME.exec(fromMailDate(text)) ?? [];
  if (!date || !isCalendarDate(date)) return undefined;
  const offset = /^[+-]/.test(zone) ? `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : "00"}` : "Z";
  const milliseconds = fraction.padEnd(3, "0").slice(0, 3);
  const time = Date.parse(`${date}T${minutes}:${seconds === "60" ? "59" : seconds}.${milliseconds}${offset}`);
  return Number.isNaN(time) ? undefined : time;
}

/** Whether a real time is spelt as most are: "2026-09-01T12:05:00Z", with or without milliseconds. */
export const isPlainUtc = (text: string): boolean => PLAIN_UTC.test(text) && isCalendarDate(text.slice(0, 10));

/** Whether a time is spelt as in "Tue, 1 Sep 2026 14:05:00 +0200". */
export const isMailDate = (text: string): boolean => MAIL_DATE.test(text.trim());

function fromMailDate(text: string): string {
  const [, day = "", month = "", year, time, zone = ""] = MAIL_DATE.exec(text) ?? [];
  const number = String(MONTHS.indexOf(month.toLowerCase()) + 1);
  return `${year}-${number.padStart(2, "0")}-${day.padStart(2, "0")}T${time}${ZONES.get(zone.toUpperCase()) ?? zone}`;
}

/** `Date.parse` turns 30 February into a day in March. */
function isCalendarDate(date: string): boolean {
  const day = Number(date.slice(8));
  return day <= 28 || new Date(date).getUTCDate() === day;
}

/** The one spelling of an instant: RFC 3339 in UTC, with milliseconds only if there are any. */
export function formatInstant(time: number): string {
  return withoutZeroMilliseconds(new Date(time).toISOString());
}

/** `replace` would give a concatenated string, which sends `JSON.stringify` of its whole order down V8's slow path. */
export const withoutZeroMilliseconds = (plainUtc: string): string =>
  plainUtc.endsWith(".000Z") ? [plainUtc.slice(0, -5), "Z"].join("") : plainUtc;
