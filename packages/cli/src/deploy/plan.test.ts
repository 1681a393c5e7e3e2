import { describe, expect, test } from "vitest";
import { ROOT } from "../installation.ts";
import { generateSecrets } from "../secrets.ts";
import { commandOf } from "./account.ts";
import { copyNamed, parseCopyName, readConfig, resourcesOf } from "./config.ts";
import { parseDatabaseCount } from "./databases.ts";
import { addressWarnings } from "./deploy.ts";
import { planDeploy } from "./plan.ts";
import { sizeProblem } from "./setting-size.ts";
import { survey } from "./survey.ts";

const EDGE = "https://waybill-edge.acme.workers.dev";
const DOMAIN = "https://orders.example";
const config = await readConfig(ROOT);
const resources = resourcesOf(config);

/** What an account and the record hold. `stored` has databases, buckets and queues alike. */
const newAccount = () => ({ stored: [], workers: {}, recorded: {}, contents: {} });

async function planFor(
  { stored, workers, recorded, contents, unknown, open = 0 },
  { vars = {}, given = {}, databases, ...placement } = {},
) {
  const find = (kind, name) => stored.filter((one) => one.kind === kind && one.name === name);
  const answers = {
    listSecrets: (worker) => Object.keys(workers[worker]?.secrets ?? {}),
    listDatabases: () => stored.filter(({ kind }) => kind === "database").map(({ location: _, ...listed }) => listed),
    countOpenDatabases: () => open,
    inspectDatabase: (name) => contents[name] ?? "empty",
    locateDatabase: (name) => find("database", name)[0].location,
    findBucket: (name, jurisdiction) => find("bucket", name).find((one) => one.jurisdiction === jurisdiction),
    findQueue: (name) => find("queue", name)[0],
    readAddress: (worker) => (unknown ? { unknown } : { url: workers[worker].vars.WAYBILL_PUBLIC_URL }),
  };
  const found = await survey(answers, config, { placement, needsAddress: !vars.WAYBILL_PUBLIC_URL, count: databases });
  const secrets = { given, recorded, generated: await generateSecrets() };
  return planDeploy(found, { resources, placement, databases, vars, secrets });
}

/** Takes the plan's first steps, and fails on one that repeats a creation or replaces a secret. */
async function deployTo(account, request?, count = Number.POSITIVE_INFINITY) {
  const plan = await planFor(account, request);
  const address = {};
  for (const { action, name, worker, vars, secrets, ...placement } of plan.steps.slice(0, count)) {
    if (action.startsWith("create_")) {
      const kind = action.slice("create_".length);
      expect(account.stored).not.toContainEqual(expect.objectContaining({ kind, name }));
      account.stored.push({ kind, name, ...placement });
    }
    if (action === "migrate") account.contents[name] = "own";
    if (action === "record_secrets") Object.assign(account.recorded, secrets);
    if (action === "find_address") address.WAYBILL_PUBLIC_URL = EDGE;
    if (!worker) continue;
    const before = account.workers[worker] ?? { vars: {}, secrets: {} };
    expect(Object.keys(secrets).filter((secret) => secret in before.secrets)).toEqual([]);
    account.workers[worker] = {
      vars: { ...before.vars, ...(action === "upload" && address), ...vars },
      secrets: { ...before.secrets, ...secrets },
    };
  }
  return plan;
}

async function deployed(request?) {
  const account = newAccount();
  await deployTo(account, request);
  return account;
}

function expectWorkingPipeline({ stored, workers: { edge, consumer, dashboard } }, url = EDGE) {
  expect(stored).toHaveLength(2 + resources.queues.length);
  expect(Object.keys(edge.secrets)).toEqual(["WAYBILL_SIGNING_KEY"]);
  expect(Object.keys(consumer.secrets)).toEqual(["WAYBILL_ENCRYPTION_KEY", "WAYBILL_SIGNING_KEY"]);
  expect(Object.keys(dashboard.secrets)).toEqual(["WAYBILL_ADMIN_TOKEN", "WAYBILL_READ_TOKEN"]);
  expect(edge.secrets.WAYBILL_SIGNING_KEY).toBe(consumer.secrets.WAYBILL_SIGNING_KEY);
  for (const { vars } of [edge, consumer, dashboard]) expect(vars.WAYBILL_PUBLIC_URL).toBe(url);
}

test("a deploy that breaks off after any step is completed by the next, with the recorded secrets", async () => {
  const { steps } = await planFor(newAccount());
  for (let count = 0; count <= steps.length; count += 1) {
    const account = newAccount();
    await deployTo(account, {}, count);
    await deployTo(account);
    expectWorkingPipeline(account);
    for (const { secrets } of Object.values(account.workers)) expect(account.recorded).toMatchObject(secrets);
  }
});

describe("secrets", () => {
  test("none is on a command line", async () => {
    const { steps, secrets } = await planFor(newAccount(), { given: { SHOPIFY_CLIENT_SECRET: "hush" } });
    const commands = steps.flatMap((step) => commandOf(step) ?? []).join(" ");
    expect(commands).toContain("--secrets-file");
    for (const secret of Object.values(secrets)) expect(commands).not.toContain(secret);
  });

  test("a signing key that only one Worker has is asked for, not generated anew", async () => {
    const account = { ...(await deployed()), recorded: {} };
    const given = account.workers.edge.secrets;
    delete account.workers.edge;
    await expect(planFor(account)).rejects.toThrow("The consumer Worker has WAYBILL_SIGNING_KEY");
    await deployTo(account, { given });
    expectWorkingPipeline(account);
  });

  test("a deleted encryption key comes back, and a deleted token does not", async () => {
    const account = await deployed();
    const before = structuredClone(account.workers);
    delete account.workers.consumer.secrets.WAYBILL_ENCRYPTION_KEY;
    delete account.workers.dashboard.secrets.WAYBILL_READ_TOKEN;
    await deployTo(account);
    const { consumer, dashboard } = account.workers;
    expect(consumer.secrets).toEqual(before.consumer.secrets);
    expect(dashboard.secrets.WAYBILL_READ_TOKEN).toMatch(/^wb_read_/);
    expect(dashboard.secrets.WAYBILL_READ_TOKEN).not.toBe(before.dashboard.secrets.WAYBILL_READ_TOKEN);
  });

  test("Shopify's can be added later, and reaches only the Workers that use it", async () => {
    const { steps } = await planFor(await deployed(), { given: { SHOPIFY_CLIENT_SECRET: "hush" } });
    const holders = steps.filter(({ secrets }) => secrets?.SHOPIFY_CLIENT_SECRET).map(({ worker }) => worker);
    expect(holders).toEqual(["consumer", "edge"]);
  });

  test("the limit on a setting counts bytes, of JSON too", () => {
    expect(sizeProblem("a".repeat(5120))).toBeUndefined();
    expect(sizeProblem("é".repeat(2561))).toContain("5122 bytes");
    expect(sizeProblem({ a: "a".repeat(5120) })).toContain("5128 bytes");
  });
});

describe("the edge's address", () => {
  test.each(["edge", "consumer", "dashboard"])("a custom domain outlives the deletion of the %s", async (role) => {
    const account = await deployed({ vars: { WAYBILL_PUBLIC_URL: DOMAIN } });
    delete account.workers[role];
    expect((await deployTo(account)).publicUrl).toBe(DOMAIN);
    expectWorkingPipeline(account, DOMAIN);
  });

  test("one that cannot be read is left alone, and asked for only if a Worker lacks it", async () => {
    const account = { ...(await deployed({ vars: { WAYBILL_PUBLIC_URL: DOMAIN } })), unknown: "No permission." };
    const plan = await deployTo(account);
    expect(plan).toMatchObject({ publicUrl: undefined, warnings: [expect.stringContaining("No permission.")] });
    expectWorkingPipeline(account, DOMAIN);
    delete account.workers.dashboard;
    await expect(planFor(account)).rejects.toThrow("--public-url");
  });

  test("a domain that is routed to the edge but not yet its public URL earns a warning", () => {
    expect(addressWarnings(EDGE, DOMAIN)).toEqual([expect.stringContaining(`--public-url ${DOMAIN}`)]);
    expect([...addressWarnings(DOMAIN, EDGE), ...addressWarnings(EDGE, EDGE)]).toEqual([]);
  });
});

describe("where the data is", () => {
  test.each([
    [{}, { jurisdiction: "eu" }, /database waybill is in no j.*bucket waybill is in no j.*queue waybill-chores is/s],
    [{ jurisdiction: "us" }, { jurisdiction: "eu" }, /bucket waybill is in the jurisdiction us/],
    [{ jurisdiction: "eu" }, { location: "weur" }, /database waybill is in the jurisdiction eu/],
    [{ location: "enam" }, { location: "weur" }, /--location weur.*database waybill is in enam.*bucket waybill is/s],
  ])("made with %j, %j is refused by name", async (first, second, message) => {
    await expect(planFor(await deployed(first), second)).rejects.toThrow(message);
  });

  test.each([{ jurisdiction: "eu" }, { location: "weur" }])("%j can be given again", async (placement) => {
    expect((await deployTo(await deployed(placement), placement)).warnings).toEqual([]);
  });

  test("without the flag, the bucket is found in its jurisdiction and a new queue joins it", async () => {
    const account = await deployed({ jurisdiction: "eu" });
    const lost = account.stored.pop();
    expect(await deployTo(account)).toMatchObject({ bucketIn: "eu", jurisdiction: "eu" });
    expect(account.stored.at(-1)).toEqual(lost);
  });

  test("a database that was placed by hand neither moves the bucket nor is called a jurisdiction", async () => {
    const account = await deployed();
    account.stored[0].jurisdiction = "eu";
    const plan = await deployTo(account);
    expect(plan).toMatchObject({ bucketIn: undefined, jurisdiction: undefined });
    expect(plan.warnings).toContain("The bucket waybill is outside the jurisdiction eu.");
  });

  test("a location that cannot be checked is not passed over in silence", async () => {
    const { warnings } = await planFor(await deployed(), { location: "oc" });
    expect(warnings).toEqual(["database", "bucket"].map((kind) => expect.stringContaining(`${kind} waybill stays`)));
  });
});

describe("another copy", () => {
  test("has a name that Cloudflare takes and that nothing else is likely to have", () => {
    const names = ["staging", "waybill-staging", "waybill"].map(parseCopyName);
    expect(names).toEqual(["waybill-staging", "waybill-staging", "waybill"]);
    for (const bad of ["", "Staging", "a_b", "a-", "2", "a".repeat(31)]) expect(() => parseCopyName(bad)).toThrow("30");
    const longest = resourcesOf(copyNamed(config, parseCopyName("a".repeat(30))));
    for (const name of longest.queues) expect(name.length).toBeLessThanOrEqual(63);
  });

  test("keeps the endings by which the consumer knows its queues", () => {
    const { queues } = resourcesOf(copyNamed(config, "waybill-deliveries"));
    expect(queues).toEqual(resources.queues.map((name) => name.replace("waybill", "waybill-deliveries")));
  });

  test("takes nothing that was written into wrangler.toml for the first", () => {
    const edited = structuredClone(config);
    const { edge, consumer } = edited.env;
    Object.assign(edge, { routes: [{ pattern: "orders.example", custom_domain: true }], workers_dev: false });
    edge.vars.WAYBILL_PUBLIC_URL = DOMAIN;
    edge.d1_databases[0].database_id = "the-first-id";
    consumer.queues.producers.push({ binding: "SUBSCRIBER_CRM", queue: "crm" });
    const copy = copyNamed(edited, "waybill-staging");
    expect(JSON.stringify(copy)).not.toMatch(/orders\.example|the-first-id|"waybill(?!-staging)/);
    expect(resourcesOf(copy).queues).toContain("waybill-staging-crm");
    expect([copy.env.edge.workers_dev, copy.env.consumer.workers_dev]).toEqual([undefined, false]);
  });
});

describe("several databases", () => {
  const namesOf = ({ steps }, action) => steps.filter((step) => step.action === action).map(({ name }) => name);
  const grown = async () => ({ ...(await deployed({ databases: 3 })), open: 3 });

  test("are made beside the main one, migrated, and given to the dashboard before the consumer", async () => {
    const account = await deployed({ location: "apac" });
    const plan = await deployTo(account, { databases: 3 });
    expect(account.stored.slice(-2)).toEqual(
      [1, 2].map((n) => ({ kind: "database", name: `waybill_${n}`, location: "apac" })),
    );
    expect(namesOf(plan, "migrate")).toEqual(["waybill", "waybill_1", "waybill_2"]);
    expect(namesOf(plan, "upload")).toEqual(["waybill-dashboard", "waybill-consumer", "waybill-edge"]);
  });

  test("are kept and migrated by a deploy that does not mention them, which goes in the usual order", async () => {
    const plan = await planFor(await grown());
    expect([namesOf(plan, "create_database"), namesOf(plan, "migrate")]).toEqual([
      [],
      ["waybill", "waybill_1", "waybill_2"],
    ]);
    expect(namesOf(plan, "upload")[0]).toBe("waybill-consumer");
  });

  test("on a first deploy go up after the consumer, which the dashboard binds to", async () => {
    expect(namesOf(await planFor(newAccount(), { databases: 2 }), "upload")[0]).toBe("waybill-consumer");
  });

  test("are completed after a growth that broke off at any step", async () => {
    const { steps } = await planFor(await deployed(), { databases: 3 });
    for (let count = 0; count <= steps.length; count += 1) {
      const account = await deployed();
      await deployTo(account, { databases: 3 }, count);
      const plan = await deployTo(account, { databases: 3 });
      expect([plan.databases.length, namesOf(plan, "upload")[0]]).toEqual([3, "waybill-dashboard"]);
    }
  });

  test.each([3, 0])("cannot be fewer, with %i of them open", async (open) => {
    const refusal = planFor({ ...(await grown()), open }, { databases: 2 });
    await expect(refusal).rejects.toThrow(/--databases 2 is too low.*has 3, up to waybill_2/);
  });

  test.each(["waybill", "waybill_1", "waybill_2"])("are not replaced by an empty %s", async (lost) => {
    const account = await grown();
    account.stored = account.stored.filter(({ kind, name }) => kind !== "database" || name !== lost);
    await expect(planFor(account, { databases: 4 })).rejects.toThrow(`the account lacks ${lost}.`);
  });

  test.each(["foreign", "empty"])("do not grow to take in a namesake that is %s", async (contents) => {
    const account = await deployed();
    account.stored.push({ kind: "database", name: "waybill_7" });
    account.contents.waybill_7 = contents;
    expect((await planFor(account)).databases).toEqual(["waybill"]);
    expect(namesOf(await planFor(account, { databases: 2 }), "migrate")).toEqual(["waybill", "waybill_1"]);
  });

  test("never include one that holds something else", async () => {
    const account = await grown();
    account.stored.push({ kind: "database", name: "waybill_3" });
    account.contents.waybill_3 = "foreign";
    await expect(planFor(account, { databases: 5 })).rejects.toThrow("waybill_3, which holds data that is not its own");
  });

  test("are counted in whole numbers up to a hundred, and are never another copy's", () => {
    expect(parseDatabaseCount("100")).toBe(100);
    for (const bad of ["0", "101", "2.5", "four", ""]) expect(() => parseDatabaseCount(bad)).toThrow("1 to 100");
    expect(() => parseCopyName("waybill_1")).toThrow("30");
  });
});

test("an upgrade replaces the consumer before the dashboard, and both before the edge", async () => {
  const { steps } = await planFor(await deployed());
  expect(steps.flatMap(({ worker }) => worker ?? [])).toEqual(["consumer", "dashboard", "edge"]);
});
