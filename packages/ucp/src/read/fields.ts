import { formatInstant, isMailDate, isPlainUtc, parseInstant, withoutZeroMilliseconds } from "../instant.ts";
import { isObject, type JsonObject } from "../json-object.ts";
import { AMOUNT_RULE, ID_RULE, isId, MAX_LIST_LENGTH } from "../order.ts";
import { Unreadable, type Warn } from "./findings.ts";

/**
 * One object of the body, with its path. Each method brings one member into the model's form, in place, and warns if
 * it was not there already. An id that cannot be read exactly is left as it is, for the model to refuse.
 */
export class Fields {
  readonly value: JsonObject;
  readonly path: string;
  readonly warn: Warn;

  constructor(value: JsonObject, path: string, warn: Warn) {
    this.value = value;
    this.path = path;
    this.warn = warn;
  }

  id(name: string): void {
    const value = this.value[name];
    if (value === "" || value === undefined) delete this.value[name];
    if (!Number.isSafeInteger(value)) return;
    this.value[name] = String(value);
    this.warn("numeric_id", `${this.path}.${name} is a number. UCP ids are strings.`);
  }

  text(...names: string[]): void {
    for (const name of names) {
      const value = this.value[name];
      if (value === undefined || (typeof value === "string" && value !== "")) continue;
      if (typeof value === "number") this.value[name] = String(value);
      else delete this.value[name];
      if (value !== "") this.warn("wrong_type", `${this.path}.${name} must be a string.`);
    }
  }

  /** Only digits are read from a string: "12.50" is not a count of minor units. */
  amount(name: string): void {
    const value = this.value[name];
    if (value === undefined || Number.isSafeInteger(value)) return;
    const isDigits = typeof value === "string" && /^-?\d+$/.test(value) && Number.isSafeInteger(Number(value));
    const path = `${this.path}.${name.slice(0, 64)}`;
    if (!isDigits) throw new Unreadable(path, AMOUNT_RULE);
    this.value[name] = Number(value);
    this.warn("amount_as_string", `${path} is a string. UCP amounts are integers in minor units.`);
  }

  /** A quantity that cannot be read is dropped if the order makes sense without it, and is never guessed at. */
  quantity(name: string, { dispensable = false } = {}): void {
    const value = this.value[name];
    if (value === undefined || Number.isSafeInteger(value)) return;
    const text = typeof value === "object" ? "" : String(value).normalize("NFKC").trim();
    if (/^[-+]?\d{1,15}(\.\d+)?$/.test(text)) this.value[name] = Number(text);
    else if (dispensable) delete this.value[name];
    else throw new Unreadable(`${this.path}.${name}`, "must be a number, such as 2");
    this.warn("wrong_type", `${this.path}.${name} must be an integer.`);
  }

  /**
   * Text that is no instant moves to `<name>_as_sent`, so that it is neither lost nor guessed at. An RFC 2822 time is
   * kept there too, since the ids of stored entries are derived from it.
   */
  instant(name: string): void {
    const value = this.value[name];
    if (value === undefined) return;
    if (typeof value === "string" && isPlainUtc(value)) {
      this.value[name] = withoutZeroMilliseconds(value);
      return;
    }
    const time = typeof value === "string" || typeof value === "number" ? parseInstant(value) : undefined;
    if (time === undefined || isMailDate(String(value))) this.value[`${name}_as_sent`] = value;
    if (time !== undefined) this.value[name] = formatInstant(time);
    else delete this.value[name];
    if (time === undefined || !/\dT.*(Z|[+-]\d\d:\d\d)$/i.test(String(value))) {
      const reading = time === undefined ? "It could not be read" : "It was read as UTC where it names no zone";
      this.warn("time_not_rfc3339", `${this.path}.${name} is not an RFC 3339 time with a zone. ${reading}.`);
    }
  }

  /** Warns about a member that UCP requires, and gives it `fallback` if there is one. */
  expect(name: string, fallback?: string | number): void {
    if (this.value[name] !== undefined) return;
    if (fallback !== undefined) this.value[name] = fallback;
    const reading = fallback === undefined ? "" : ` It was read as ${JSON.stringify(fallback)}.`;
    this.warn("field_missing", `${this.path}.${name} is missing, and UCP requires it.${reading}`);
  }

  /** A member that is an object, created if absent. PHP writes an empty object as `[]`. */
  object(name: string): Fields {
    const value = this.value[name] ?? {};
    const object = Array.isArray(value) && value.length === 0 ? {} : value;
    if (!isObject(object)) throw new Unreadable(`${this.path}.${name}`, "must be an object");
    this.value[name] = object;
    return new Fields(object, `${this.path}.${name}`, this.warn);
  }

  /** A member that is an array of objects, created if absent. PHP writes a filtered array as `{"0":…,"2":…}`. */
  list(name: string, toObject: (element: unknown) => unknown = (element) => element): Fields[] {
    const path = `${this.path}.${name}`;
    const value = this.value[name] ?? [];
    const isPhpList = isObject(value) && Object.keys(value).every((key) => /^\d+$/.test(key));
    const elements = isPhpList ? Object.values(value) : value;
    if (!Array.isArray(elements)) throw new Unreadable(path, "must be an array");
    if (elements.length > MAX_LIST_LENGTH) throw new Unreadable(path, `is longer than the limit of ${MAX_LIST_LENGTH}`);
    const list: Fields[] = [];
    elements.forEach((element, index) => {
      if (element === null) return;
      const object = toObject(element);
      if (!isObject(object)) throw new Unreadable(`${path}[${index}]`, "must be an object");
      list.push(new Fields(object, `${path}[${index}]`, this.warn));
    });
    this.value[name] = list.map((fields) => fields.value);
    return list;
  }

  /** As `list`, for line references, where a bare id stands for `{id}`. */
  references(name: string): Fields[] {
    const references = this.list(name, (element) => (typeof element === "object" ? element : { id: element }));
    for (const reference of references) {
      reference.id("id");
      // Left to the model, a fault in each of 250,000 references would be more than it can report.
      if (!isId(reference.value.id)) throw new Unreadable(`${reference.path}.id`, ID_RULE);
      reference.quantity("quantity");
    }
    return references;
  }

  /** Removes a member and gives it as an exact amount, for a dialect that moves money to another place. */
  takeAmount(name: string): number | undefined {
    this.amount(name);
    const value = this.value[name];
    delete this.value[name];
    return value as number | undefined;
  }
}
