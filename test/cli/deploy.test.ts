// The real wrangler, against a stand-in for Cloudflare. A deploy starts it some twenty-five times, so there are only two
// here, and packages/cli/src/deploy/plan.test.ts has the decisions.
import { randomUUID } from "node:crypto";
import { globSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { readSettings } from "@waybill/runtime";
import { expect, test } from "vitest";
import { Account } from "../../packages/cli/src/deploy/account.ts";
import { readConfig, resourcesOf } from "../../packages/cli/src/deploy/config.ts";
import { ROOT } from "../../packages/cli/src/installation.ts";
import { createWrangler } from "../../packages/cli/src/wrangler.ts";
import { newSqlite, refusal, startCloudflare } from "./cloudflare.fixture.ts";
import { jsonLines, spawnWaybill, temporaryFolder } from "./waybill.fixture.ts";

const SLOW = { timeout: 600_000 };
const ROLES = ["edge", "consumer", "dashboard"];
const MIGRATIONS = join(ROOT, "packages/store/migrations");
const migrations = readdirSync(MIGRATIONS).sort();
const { queues } = resourcesOf(await readConfig(ROOT));

async function waybillDeploy(cloudflare, args, env = {}) {
  const cwd = temporaryFolder();
  const { exited, printed } = spawnWaybill(["deploy", "--json", ...args], cwd, { ...cloudflare.env, ...env });
  expect(await exited, printed.stderr).toBe(0);
  expect(cloudflare.unknown).toEqual([]);
  return { ...jsonLines(printed.stdout).at(-1), printed: printed.stdout + printed.stderr };
}

function accountOf({ env }) {
  const wrangler = createWrangler(ROOT);
  return new Account((args, options) => wrangler(args, { env: { ...env, ...options?.env } }));
}

const textsOf = ({ bindings }, type) =>
  Object.fromEntries(bindings.filter((binding) => binding.type === type).map(({ name, text }) => [name, text]));

/** An account as version 0.1.0 left it, after `waybill deploy --public-url https://orders.agent.example`. */
async function releasedAccount() {
  const cloudflare = await startCloudflare();
  const { state } = cloudflare;
  const sqlite = newSqlite();
  sqlite.exec("CREATE TABLE d1_migrations (id INTEGER PRIMARY KEY, name TEXT UNIQUE, applied_at TEXT)");
  for (const name of migrations.slice(0, 2)) {
    sqlite.exec(`${readFileSync(join(MIGRATIONS, name))}; INSERT INTO d1_migrations (name) VALUES ('${name}')`);
  }
  state.databases.push({ name: "waybill", uuid: randomUUID(), jurisdiction: null, running_in_region: "WEUR", sqlite });
  state.buckets.push({ name: "waybill", location: "ENAM" });
  for (const end of ["deliveries", "dead-letters", "notifications", "notifications-slow", "changes"]) {
    const consumer = { consumer_id: "only", type: "worker", script: "waybill-consumer", settings: { batch_size: 100 } };
    const name = `waybill-${end}`;
    state.queues.push({ queue_id: name, queue_name: name, consumers: end === "changes" ? [] : [consumer] });
  }
  const secrets = {
    edge: ["SIGNING_KEY"],
    consumer: ["SIGNING_KEY", "ENCRYPTION_KEY"],
    dashboard: ["ADMIN_TOKEN", "READ_TOKEN"],
  };
  for (const role of ROLES) {
    state.workers[`waybill-${role}`] = {
      version: randomUUID(),
      subdomain: { enabled: role !== "consumer", previews_enabled: role !== "consumer" },
      bindings: [
        { type: "d1", name: "DB", id: state.databases[0].uuid },
        { type: "plain_text", name: "WAYBILL_PUBLIC_URL", text: "https://orders.agent.example" },
        { type: "plain_text", name: "WAYBILL_STALL_DAYS", text: "3" },
        ...secrets[role].map((name) => ({ type: "secret_text", name: `WAYBILL_${name}`, text: `the first ${name}` })),
      ],
    };
  }
  return cloudflare;
}

test(
  "Workers Builds upgrades version 0.1.0 and grows it: storage first, each Worker under its own name, no setting lost",
  SLOW,
  async () => {
    const cloudflare = await releasedAccount();
    const { state, requests } = cloudflare;
    const before = structuredClone(state.workers);
    const deployment = await waybillDeploy(cloudflare, ["--databases", "2"], {
      WORKERS_CI: "1",
      WRANGLER_CI_OVERRIDE_NAME: "waybill-edge",
      WRANGLER_CI_MATCH_TAG: "tag-of-waybill-edge",
      WRANGLER_OUTPUT_FILE_DIRECTORY: temporaryFolder(),
      WAYBILL_ENCRYPTION_KEY: "k".repeat(32),
    });

    expect(deployment).toMatchObject({ edge: "https://orders.agent.example", secrets_set: [], warnings: [] });
    expect(deployment.secrets_kept).toContain("WAYBILL_ENCRYPTION_KEY");
    for (const [name, worker] of Object.entries(state.workers)) {
      for (const type of ["secret_text", "plain_text"])
        expect(textsOf(worker, type)).toEqual(textsOf(before[name], type));
      expect(worker.subdomain).toEqual({ enabled: before[name].subdomain.enabled, previews_enabled: false });
    }
    expect(state.workers["waybill-consumer"].bindings).toContainEqual({ type: "send_email", name: "EMAIL" });
    expect(state.workers["waybill-edge"].bindings).toContainEqual(expect.objectContaining({ name: "DELIVERIES" }));

    const changes = requests.filter((line) => /^POST .*(\/queues|\/query|\/versions|chores\/consumers)$/.test(line));
    const kinds = changes.map((line) => line.replace(/database\/[^/]+/, "database/*"));
    expect(kinds.filter((line, index) => line !== kinds[index - 1])).toEqual([
      "POST /d1/database/*/query",
      "POST /queues",
      "POST /d1/database/*/query",
      "POST /workers/scripts/waybill-dashboard/versions",
      "POST /workers/scripts/waybill-consumer/versions",
      "POST /queues/waybill-chores/consumers",
      "POST /workers/scripts/waybill-edge/versions",
    ]);
    for (const { sqlite } of state.databases) {
      expect(
        sqlite
          .prepare("SELECT name FROM d1_migrations")
          .all()
          .map(({ name }) => name),
      ).toEqual(migrations);
    }
    const databasesOf = (role) =>
      state.workers[`waybill-${role}`].bindings.filter(({ type }) => type === "d1").map(({ name, id }) => [name, id]);
    const both = [
      ["DB", state.databases[0].uuid],
      ["DB_1", state.databases[1].uuid],
    ];
    expect(ROLES.map(databasesOf)).toEqual([both.slice(0, 1), both, both]);
    expect(state.databases[1]).toMatchObject({ name: "waybill_1", running_in_region: "WEUR" });
    state.databases[0].sqlite.exec("INSERT INTO databases (number, opened_at) VALUES (0, 0), (1, 0)");
    expect(await accountOf(cloudflare).countOpenDatabases("waybill")).toBe(2);
    const settingsOf = (end) =>
      state.queues.find(({ queue_id }) => queue_id === `waybill-${end}`).consumers[0].settings;
    expect(settingsOf("deliveries")).toMatchObject({ batch_size: 100, max_concurrency: 4 });
    expect(settingsOf("notifications")).toMatchObject({ batch_size: 1 });
    expect(state.queues.map(({ settings }) => settings.message_retention_period)).toEqual(
      queues.map(() => 14 * 86_400),
    );
  },
);

test("a second copy in a jurisdiction is a working pipeline that shares nothing with the first", SLOW, async () => {
  const cloudflare = await releasedAccount();
  const { state, requests, env } = cloudflare;
  const deployment = await waybillDeploy(cloudflare, ["--name", "staging", "--jurisdiction", "eu"]);
  expect(deployment).toMatchObject({
    edge: "https://waybill-staging-edge.acme.workers.dev",
    dashboard: "https://waybill-staging-dashboard.acme.workers.dev",
    jurisdiction: "eu",
    warnings: [],
  });

  const [first, database] = state.databases;
  expect(requests.filter((line) => /waybill(?!-staging)/.test(line) || line.includes(first.uuid))).toEqual([]);
  const made = [database, state.buckets[1], ...state.queues.slice(5)];
  expect(made.map(({ jurisdiction }) => jurisdiction)).toEqual(["database", "bucket", ...queues].map(() => "eu"));
  for (const { settings } of state.queues.slice(5)) expect(settings.message_retention_period).toBe(14 * 86_400);
  const workers = ROLES.map((role) => state.workers[`waybill-staging-${role}`]);
  expect(JSON.stringify([workers.map(({ bindings }) => bindings), state.queues.slice(5)])).not.toMatch(
    /"waybill(?!-staging)/,
  );

  const recorded = JSON.parse(readFileSync(deployment.secrets_file, "utf8"));
  const { WAYBILL_SIGNING_KEY, WAYBILL_ENCRYPTION_KEY, ...tokens } = recorded;
  expect(workers.map((worker) => textsOf(worker, "secret_text"))).toEqual([
    { WAYBILL_SIGNING_KEY },
    { WAYBILL_SIGNING_KEY, WAYBILL_ENCRYPTION_KEY },
    tokens,
  ]);
  for (const worker of workers) {
    expect(worker.bindings).toContainEqual(expect.objectContaining({ type: "d1", id: database.uuid }));
    expect(worker.subdomain.previews_enabled).toBe(false);
    expect(readSettings({ ...textsOf(worker, "plain_text"), ...textsOf(worker, "secret_text") })).toMatchObject({
      WAYBILL_PUBLIC_URL: deployment.edge,
      WAYBILL_ALLOW_LOOPBACK: false,
    });
  }
  expect(deployment.secrets_file).toContain(database.uuid);
  expect(statSync(deployment.secrets_file).mode & 0o777).toBe(0o600);
  for (const secret of Object.values(recorded)) expect(deployment.printed).not.toContain(secret);
  expect(globSync("waybill-*", { cwd: env.TMPDIR })).toEqual([]);

  const account = accountOf(cloudflare);
  expect([
    (await account.listDatabases()).find(({ name }) => name === "waybill-staging"),
    await account.findBucket("waybill-staging", "eu"),
    await account.findQueue("waybill-staging-chores"),
  ]).toMatchObject([{ jurisdiction: "eu" }, { jurisdiction: "eu", location: "enam" }, { jurisdiction: "eu" }]);
});

test("a dry run bundles the three Workers and sends Cloudflare nothing", SLOW, async () => {
  const cloudflare = await startCloudflare();
  const { commands, printed } = await waybillDeploy(cloudflare, ["--dry-run", "--location", "weur"]);
  expect(cloudflare.requests).toEqual([]);
  expect(commands).toContain("wrangler d1 create waybill --location weur");
  for (const role of ROLES) expect(printed).toContain(`bundling waybill-${role}`);
});

test("wrangler passes a location on and reads it back", async () => {
  const cloudflare = await startCloudflare();
  const account = accountOf(cloudflare);
  for (const action of ["create_database", "create_bucket"])
    await account.apply({ action, name: "waybill", location: "oc" });
  expect([await account.locateDatabase("waybill"), cloudflare.state.buckets[0].location]).toEqual(["oc", "OC"]);
});

test("a database that is not in use is known by what it holds", SLOW, async () => {
  const cloudflare = await startCloudflare();
  const schema = readFileSync(join(MIGRATIONS, migrations[0]), "utf8");
  const secret = "INSERT INTO secrets (owner, sealed) VALUES ('a', 'b')";
  const cases = [
    ["empty", "CREATE TABLE _cf_KV (key); CREATE TABLE d1_migrations (id INTEGER PRIMARY KEY AUTOINCREMENT)"],
    ["foreign", "CREATE TABLE invoices (id)"],
    ["own", schema],
    ["own", `${schema}; INSERT INTO marks VALUES ('number', 4)`],
    ["foreign", `${schema}; INSERT INTO marks VALUES ('number', 0)`],
    ["foreign", `${schema}; ${secret}`],
  ];
  const found = cases.map(([, statements], index) => {
    const database = { name: `waybill_${index + 1}`, uuid: randomUUID(), sqlite: newSqlite() };
    database.sqlite.exec(statements);
    cloudflare.state.databases.push(database);
    return accountOf(cloudflare).inspectDatabase(database.name, index + 1);
  });
  expect(await Promise.all(found)).toEqual(cases.map(([contents]) => contents));
});

test("a plan with shorter retention gets its queue, and a warning each time", async () => {
  const cloudflare = await startCloudflare();
  cloudflare.state.isFreePlan = true;
  for (const action of ["create_queue", "extend_queue"]) {
    expect(await accountOf(cloudflare).apply({ action, name: "waybill-chores" })).toContain("14 days");
    expect(cloudflare.state.queues).toHaveLength(1);
  }
});

test.each([
  [403, 10000, "Authentication error"],
  [404, 7003, "Account not found."],
])("a failure to list secrets (%i, %i) is not taken for having none", async (status, code, message) => {
  const cloudflare = await startCloudflare();
  cloudflare.routes.set("GET /workers/scripts/*/secrets", () => Promise.reject(refusal(status, code, message)));
  await expect(accountOf(cloudflare).listSecrets("edge")).rejects.toThrow(message);
});

const answering = (result) => new Account(async () => ({ stdout: "", stderr: "", ...result }));
const offline = answering({ ok: false, stderr: "fetch failed" });

test("nor is a lost connection, or a list that cannot be read", async () => {
  await expect(offline.listSecrets("edge")).rejects.toThrow("fetch failed");
  await expect(offline.apply({ action: "create_queue", name: "waybill-chores" })).rejects.toThrow("fetch failed");
  await expect(offline.apply({ action: "migrate", name: "waybill" })).rejects.toThrow("fetch failed");
  await expect(offline.countOpenDatabases("waybill")).rejects.toThrow("fetch failed");
  expect(await offline.apply({ action: "extend_queue", name: "waybill-chores" })).toContain("fetch failed");
  expect((await offline.readAddress("edge")).unknown).toContain("fetch failed");
  await expect(answering({ ok: true }).listSecrets("edge")).rejects.toThrow("not what was expected");
});

test.each([
  ["checkLogin"],
  ["listDatabases"],
  ["inspectDatabase", "waybill_1", 1],
  ["locateDatabase", "waybill"],
  ["findBucket", "waybill"],
  ["findQueue", "waybill-chores"],
  ["apply", { action: "create_database", name: "waybill" }],
  ["apply", { action: "create_bucket", name: "waybill" }],
  ["upload", { action: "upload", worker: "edge", vars: {}, secrets: {} }],
])("no other command's failure passes in silence: %s (%#)", async (method, ...args) => {
  await expect(offline[method](...args)).rejects.toThrow("fetch failed");
});
