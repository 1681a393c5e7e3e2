import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import { canonicalJson } from "../canonical-json.ts";
import { canonicalWord } from "../words.ts";
import type { Fields } from "./fields.ts";
import type { JsonObject } from "./json.ts";

/**
 * Gives each entry without an id one made from what a merchant will not edit: its type, time and line ids. Entries
 * that share all three, such as two parcels sent together, are numbered by content, so array order does not matter.
 */
export function identifyEntries(entries: Fields[]): void {
  const twins = new Map<string, Array<{ entry: JsonObject; content: string }>>();
  for (const { value: entry, path, warn } of entries) {
    if (entry.id !== undefined) continue;
    warn("entry_id_missing", `${path} has no id, so one was derived from its type, time and line items.`);
    const id = derivedId(entry);
    const group = twins.get(id) ?? [];
    group.push({ entry, content: canonicalJson(entry) });
    twins.set(id, group);
  }
  for (const [id, group] of twins) {
    group.sort((a, b) => (a.content < b.content ? -1 : 1));
    group.forEach(({ entry }, index) => {
      entry.id = index === 0 ? id : `${id}-${index + 1}`;
    });
  }
}

function derivedId(entry: JsonObject): string {
  const lineIds = ((entry.line_items ?? []) as JsonObject[]).map((line) => JSON.stringify(line.id)).sort();
  const identity = [canonicalWord(String(entry.type)), entry.occurred_at ?? entry.occurred_at_as_sent, lineIds];
  return `derived-${bytesToHex(sha256(utf8ToBytes(JSON.stringify(identity)))).slice(0, 24)}`;
}
