import { Unreadable, type Warn } from "./findings.ts";

/** A body's text. The bytes outrank the declared charset, which senders often get wrong. Nothing is ever replaced. */
export function decodeBody(bytes: Uint8Array, contentType: string | undefined, warn: Warn): string {
  const wide = wideEncodingOf(bytes);
  const declared = contentType?.match(/;\s*charset\s*=\s*"?([\w.:-]{1,40})/i)?.[1];
  for (const encoding of wide ? [wide] : ["utf-8", declared]) {
    const text = encoding && tryDecode(bytes, encoding);
    if (text === undefined) continue;
    if (encoding !== "utf-8") warn("not_utf8", `The body is encoded as ${encoding}. JSON must be sent as UTF-8.`);
    return text;
  }
  throw new Unreadable("$", whyUndecodable(bytes, wide, declared));
}

const STRICTLY = { fatal: true, ignoreBOM: false };
const UTF_8 = new TextDecoder("utf-8", STRICTLY);

function tryDecode(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return (encoding === "utf-8" ? UTF_8 : new TextDecoder(encoding, STRICTLY)).decode(bytes);
  } catch {
    return undefined;
  }
}

/** JSON starts with an ASCII character, so zero bytes give a wide encoding away even without a byte-order mark. */
function wideEncodingOf([first, second, third, fourth]: Uint8Array): string | undefined {
  if ((first === 0 && second === 0) || (third === 0 && fourth === 0)) return "utf-32";
  if (second === 0 || (first === 0xff && second === 0xfe)) return "utf-16le";
  if (first === 0 || (first === 0xfe && second === 0xff)) return "utf-16be";
  return undefined;
}

function whyUndecodable(bytes: Uint8Array, wide: string | undefined, declared: string | undefined): string {
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) return "is compressed with gzip. Send it uncompressed, encoded as UTF-8";
  if (wide) return `looks like the encoding ${wide.toUpperCase()} and cannot be decoded. Send it as UTF-8`;
  if (declared && !/^utf-?8$/i.test(declared)) {
    return `is neither valid UTF-8 nor readable in the declared charset ${declared}. Send it as UTF-8`;
  }
  return "is not valid UTF-8. Send it as UTF-8, or name its encoding in the charset of Content-Type";
}
