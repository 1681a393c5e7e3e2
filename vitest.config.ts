import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { cloudflareTest, readD1Migrations } from "@cloudflare/vitest-pool-workers";
import { defineConfig } from "vitest/config";
import { LongestFirst } from "./test/setup/longest-first.ts";
import { SCRATCH } from "./test/support/scratch.ts";

const USUAL_TMPDIR = tmpdir();

/** For the processes that tests start. Together they save 6% of the CPU time with glibc, and do nothing without it. */
const ALLOCATOR_TUNING = [
  // workerd's allocator can use its caches for each CPU only if glibc leaves restartable sequences to it.
  "glibc.pthread.rseq=0",
  // Node would otherwise fault each large buffer in page by page, and give it back at once.
  "glibc.malloc.hugetlb=1",
  `glibc.malloc.mmap_threshold=${32 << 20}`,
  `glibc.malloc.trim_threshold=${256 << 20}`,
  `glibc.malloc.top_pad=${16 << 20}`,
];

Object.assign(process.env, {
  GLIBC_TUNABLES: process.env.GLIBC_TUNABLES ?? ALLOCATOR_TUNING.join(":"),
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_SEND_ERROR_REPORTS: "false",
  WRANGLER_HIDE_BANNER: "true",
  WRANGLER_NO_SKILLS_UPDATE_PROMPTS: "true",
  WAYBILL_OFFLINE: "true",
  // Much of a start of wrangler or Miniflare is spent compiling it.
  NODE_COMPILE_CACHE: join(import.meta.dirname, "node_modules/.cache/compiled"),
  // The local R2 takes an object through JavaScript a chunk at a time. This makes the chunks 16 KiB instead of 4.
  MINIFLARE_WORKERD_AUTOGATES: "workerd-autogate-updated-auto-allocate-chunk-size",
  // The tests inside workerd have their D1 and R2 there.
  TMPDIR: SCRATCH,
});

const insideWorkerd = cloudflareTest(async () => ({
  wrangler: { configPath: "./wrangler.toml", environment: "edge" },
  main: "test/setup/no-worker.ts",
  miniflare: {
    bindings: {
      MIGRATIONS: await readD1Migrations("packages/store/migrations"),
      FAULT_DELIVERIES: Number(process.env.WAYBILL_FAULT_DELIVERIES ?? 600),
    },
    // For the tests of several databases, which bind them under the names that count.
    d1Databases: Array.from({ length: 63 }, (_, index) => `SPARE_${index + 1}`),
    outboundService: () => new Response("Tests inside workerd have no network. Inject a fetch.", { status: 502 }),
  },
}));

const common = {
  // Starting a process or workerd, and loading the modules, takes longer than most files do. So files share them.
  isolate: false,
  // The dashboard imports its assets `with { type: "text" }`, which Vite spells differently.
  alias: [{ find: /^\.\.\/assets\/.+/, replacement: "$&?raw" }],
  testTimeout: 120_000,
  hookTimeout: 180_000,
};
const RESET = "test/setup/fresh-start.ts";
const onNode = {
  ...common,
  exclude: ["**/node_modules/**", "**/*.workerd.test.{ts,tsx}"],
  setupFiles: [RESET],
  env: { TMPDIR: USUAL_TMPDIR },
  // Node runs the packages as they are: once for each process, and faster than through Vite.
  server: { deps: { external: [/\/packages\/[^/]+\/src\/(?!.*\.(test|fixture)\.).*\.ts$/] } },
};

export default defineConfig({
  test: {
    silent: "passed-only",
    // The tests of whole Workers spend much of their time waiting.
    maxWorkers: Math.min(availableParallelism() + 1, 8),
    sequence: { sequencer: LongestFirst },
    projects: [
      {
        // Whatever drives the command or whole Workers from outside.
        test: { ...onNode, name: "node", include: ["test/**/*.test.{ts,tsx}"] },
      },
      {
        // Code that needs no runtime, process or database.
        test: {
          ...onNode,
          name: "pure",
          include: ["{packages,workers}/**/*.test.{ts,tsx}"],
        },
      },
      {
        // Code that needs workerd's own D1, R2 or WebCrypto. Each file gets a freshly migrated database.
        plugins: [insideWorkerd],
        test: {
          ...common,
          name: "workerd",
          include: ["{packages,workers,test}/**/*.workerd.test.{ts,tsx}"],
          setupFiles: [RESET, "test/setup/migrate.ts", "test/setup/end-timers.ts", "test/setup/quiet-logs.ts"],
          // Each module is a round trip from workerd to Vite, and these have hundreds between them.
          deps: { optimizer: { ssr: { enabled: true, include: ["zod", "jose", "structured-headers"] } } },
        },
      },
    ],
  },
});
