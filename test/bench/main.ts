// `npm run bench -- [--json] [group…]`. docs/benchmarks.md describes each figure.
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { measureConsumer, measureLargeOrders } from "./consumer.ts";
import { measureDatabases } from "./databases.ts";
import { measureEdge } from "./edge.ts";
import { measureEndToEnd } from "./end-to-end.ts";
import type { Figure } from "./figure.ts";
import { measureGrowth } from "./growth.ts";
import { measureLifetime } from "./lifetime.ts";
import { measureMemory } from "./memory.ts";
import { measureVerification } from "./verify.ts";

const GROUPS: Record<string, (progress: (text: string) => void) => Promise<Figure[]>> = {
  edge: measureEdge,
  verify: measureVerification,
  consumer: measureConsumer,
  databases: measureDatabases,
  growth: measureGrowth,
  large: measureLargeOrders,
  "end-to-end": measureEndToEnd,
  rows: measureLifetime,
  memory: measureMemory,
};

const TARGETS: Record<string, ["at least" | "at most", number]> = {
  edge_throughput: ["at least", 0.85],
  edge_bundle_kib: ["at most", 150],
  verify_rate: ["at least", 1],
  consumer_speedup: ["at least", 1.2],
  databases_16: ["at least", 0.6],
  consumer_growth: ["at least", 0.85],
  page_rows_growth: ["at most", 1.2],
  large_order_growth: ["at most", 12],
  end_to_end_p99_s: ["at most", 3],
  rows_lifetime: ["at most", 25],
  databases_rows: ["at most", 1.1],
  bytes_per_webhook: ["at most", 4000],
  body_bytes_returned: ["at least", 0.9],
  batch_memory_mb: ["at most", 128],
};

const { values, positionals } = parseArgs({ options: { json: { type: "boolean" } }, allowPositionals: true });
const unknown = positionals.find((name) => !Object.hasOwn(GROUPS, name));
if (unknown) {
  console.error(`There is no group ${unknown}. The groups are ${Object.keys(GROUPS).join(", ")}.`);
  process.exit(2);
}

const figures: Figure[] = [];
for (const [group, measure] of Object.entries(GROUPS)) {
  if (positionals.length > 0 && !positionals.includes(group)) continue;
  console.error(`Measuring ${group}…`);
  figures.push(...(await measure((text) => process.stderr.isTTY && process.stderr.write(`  ${text}\u001b[K\r`))));
}

console.log(`\n${cpus().length} × ${cpus()[0]?.model}\n`);
for (const { name, value, detail } of figures) {
  const [bound, limit] = TARGETS[name] ?? [];
  const holds = bound === "at least" ? value >= Number(limit) : value <= Number(limit);
  const target = bound ? `${holds ? "met   " : "MISSED"}  ${bound} ${limit}` : "";
  console.log(`${name.padEnd(22)}${value.toFixed(2).padStart(8)}  ${target.padEnd(23)}${detail}`);
}
if (values.json)
  console.log(JSON.stringify(Object.fromEntries(figures.map(({ name, value }) => [name, Number(value.toFixed(3))]))));
