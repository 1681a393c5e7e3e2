import { cloudflareTest, readD1Migrations } from "@cloudflare/vitest-pool-workers";
import { defineConfig } from "vitest/config";

Object.assign(process.env, {
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_SEND_ERROR_REPORTS: "false",
  WRANGLER_HIDE_BANNER: "true",
  WRANGLER_NO_SKILLS_UPDATE_PROMPTS: "true",
  WAYBILL_OFFLINE: "true",
});

const timeouts = { testTimeout: 120_000, hookTimeout: 180_000 };

const insideWorkerd = cloudflareTest(async () => ({
  wrangler: { configPath: "./wrangler.toml", environment: "edge" },
  miniflare: {
    bindings: {
      MIGRATIONS: await readD1Migrations("packages/store/migrations"),
      FAULT_DELIVERIES: Number(process.env.WAYBILL_FAULT_DELIVERIES ?? 600),
    },
    outboundService: () => new Response("Tests inside workerd have no network. Inject a fetch.", { status: 502 }),
  },
}));

export default defineConfig({
  test: {
    silent: "passed-only",
    projects: [
      {
        // Pure code, the command line, and whatever drives whole Workers from outside.
        test: {
          name: "node",
          include: ["{packages,workers,test}/**/*.test.{ts,tsx}"],
          exclude: ["**/node_modules/**", "**/*.workerd.test.{ts,tsx}"],
          ...timeouts,
        },
      },
      {
        // Code that needs workerd's own D1, R2 or WebCrypto. Each file gets a freshly migrated database.
        plugins: [insideWorkerd],
        test: {
          name: "workerd",
          include: ["{packages,workers,test}/**/*.workerd.test.{ts,tsx}"],
          setupFiles: ["test/setup/migrate.ts", "test/setup/quiet-logs.ts"],
          ...timeouts,
        },
      },
    ],
  },
});
