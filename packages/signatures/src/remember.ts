const MAX_ENTRIES = 256;
const MAX_TEXT_LENGTH = 1024;

/**
 * Remembers what a pure parser made of each short text. A sender repeats most of its headers in every request. The
 * memory starts afresh when it is full, so made-up texts cost a parse each and nothing more.
 */
export function remember<Value>(parse: (text: string) => Value): (text: string) => Value {
  const values = new Map<string, Value>();
  return (text) => {
    let value = values.get(text);
    if (value === undefined) {
      value = parse(text);
      if (values.size >= MAX_ENTRIES) values.clear();
      if (text.length <= MAX_TEXT_LENGTH) values.set(text, value);
    }
    return value;
  };
}
