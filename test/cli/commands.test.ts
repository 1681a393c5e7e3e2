import { createHmac } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { newOrder, startMerchant, withEvent } from "@waybill/cli";
import { verifyStandardWebhook } from "@waybill/signatures";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { eventually, startRecorder, startWorkers, type Workers } from "../support/pipeline.ts";
import { SCRATCH } from "../support/scratch.ts";
import { beginWaybill, jsonLines, runWaybill } from "./waybill.fixture.ts";

const HOSTILE = "\u001b]0;owned\u0007\u009b2J\r\nforged line\u202e";
const CONTROLS = /[^\P{Cc}\n]|\u202e|^forged line/mu;

const folder = mkdtempSync(join(SCRATCH, "waybill-cli-"));
const environment = { WAYBILL_STATE_DIR: folder, SHOPIFY_CLIENT_SECRET: "newest,older" };
const waybill = (...args) => runWaybill(args, environment);
let pipeline: Workers;

beforeAll(async () => {
  pipeline = await startWorkers({ stateDir: folder, settings: environment });
});
afterAll(async () => {
  await pipeline.stop();
  rmSync(folder, { recursive: true });
});

function fileOf(content) {
  const file = join(folder, crypto.randomUUID());
  writeFileSync(file, typeof content === "string" ? content : JSON.stringify(content));
  return file;
}

describe("finding the API", () => {
  test("--url and --token reach a pipeline that is not found locally", async () => {
    const remote = (token, ...args) => runWaybill([...args, "--url", pipeline.dashboard, "--token", token, "--json"]);
    expect((await remote(pipeline.readToken, "merchants", "list")).code).toBe(0);
    expect(await remote(pipeline.readToken, "merchants", "add", "a.example")).toMatchObject({
      code: 1,
      json: { code: "forbidden" },
    });
    expect((await runWaybill(["merchants", "--json"])).json.code).toBe("not_running");
  });

  test("the local runner's token is never sent to another URL", async () => {
    const other = await startRecorder();
    onTestFinished(other.close);
    const { code, stderr } = await waybill("merchants", "--url", other.origin);
    expect([code, other.requests]).toEqual([2, []]);
    expect(stderr).toContain("no token");
  });
});

describe("send", () => {
  test("a dry run does not add the test merchant", async () => {
    expect((await waybill("send", fileOf(newOrder()), "--dry-run")).stdout).toContain("test-merchant");
    expect((await waybill("merchants")).stdout).not.toContain("test-merchant");
  });

  test.each(["rfc9421", "jws", "shopify"])("signs with %s, and says what changed", async (scheme) => {
    const order = newOrder();
    const send = async (snapshot) => (await waybill("send", fileOf(snapshot), "--scheme", scheme, "--json")).json;
    expect(await send(order)).toMatchObject({ scheme, outcome: "applied", changes: [{ type: "order.created" }] });
    expect((await send(withEvent(order, { type: "processing" }))).changes).toMatchObject([
      { type: "fulfillment.processing" },
    ]);
  });

  test("a repeated id is a duplicate", async () => {
    const args = ["send", fileOf(newOrder()), "--id", "again"];
    await waybill(...args);
    expect((await waybill(...args)).stdout).toContain("duplicate");
  });

  test("a refusal and an unreadable order both fail, with the cause", async () => {
    const refused = await waybill("send", fileOf(newOrder()), "--scheme", "shopify", "--secret", "wrong");
    expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining("401 signature_invalid") });
    expect(await waybill("send", fileOf("[]"))).toMatchObject({
      code: 1,
      stdout: expect.stringContaining("invalid: "),
    });
  });
});

describe("verify", () => {
  async function capture(...options) {
    const merchant = await startMerchant();
    onTestFinished(merchant.close);
    const file = fileOf("");
    const signer = options.includes("shopify") ? [] : ["--key", fileOf(merchant.key), "--profile", merchant.profile];
    await waybill("send", fileOf(newOrder({ id: "1042" })), ...signer, "--dry-run", "--save", file, ...options);
    return { merchant, file };
  }

  test.each(["rfc9421", "jws", "shopify"])(
    "passes a %s request, and fails it once its body is edited",
    async (scheme) => {
      const { file } = await capture("--scheme", scheme);
      expect(await waybill("verify", file)).toMatchObject({
        code: 0,
        stdout: expect.stringContaining("1042, read as"),
      });
      const edited = await waybill("verify", fileOf(readFileSync(file, "utf8").replace('"1042"', '"1043"')), "--json");
      expect(edited).toMatchObject({ code: 1, json: { ok: false } });
      expect(edited.json.steps.at(-1).title).toBe(scheme === "rfc9421" ? "digest_mismatch" : "signature_invalid");
    },
  );

  test("reads a gzip body under Shopify's shorter headers, as the edge does", async () => {
    const body = gzipSync(JSON.stringify(newOrder({ id: "1042" })));
    const headers = {
      "Content-Encoding": "gzip",
      "Shopify-Shop-Domain": "tea.myshopify.com",
      "Shopify-Hmac-Sha256": createHmac("sha256", "hush").update(body).digest("base64"),
    };
    const file = fileOf({ url: "https://orders.example/hook", headers, body_base64: body.toString("base64") });
    const stdout = expect.stringContaining("1042, read as");
    expect(await waybill("verify", file, "--secret", "hush")).toMatchObject({ code: 0, stdout });
  });

  test("shows the signature base, so that a URL changed by a proxy can be seen and put right", async () => {
    const { merchant, file } = await capture("--to", "https://orders.example/hook");
    const proxied = fileOf(readFileSync(file, "utf8").replace("host: orders.example", "host: inner.example"));
    const keys = ["--keys", fileOf(merchant.key)];
    const { code, stdout } = await waybill("verify", proxied, ...keys);
    expect(code).toBe(1);
    expect(stdout).toContain('| "@authority": inner.example');
    expect((await waybill("verify", proxied, ...keys, "--sent-to", "https://orders.example/hook")).code).toBe(0);
    expect(merchant.requests).toEqual([]);
  });
});

describe("merchants", () => {
  test("are added, updated in part, blocked and listed", async () => {
    await waybill("merchants", "add", "tea.example", "--orders", "registered", "--alias", "tea.myshopify.com");
    await waybill("merchants", "update", "tea.example", "--signatures", "strict");
    await waybill("merchants", "block", "tea.example");
    expect((await waybill("merchants")).stdout).toMatch(/tea\.example\/\.well-known\/ucp +blocked +registered +strict/);
    expect((await waybill("merchants", "unblock", "tea.example", "--json")).json).toMatchObject({
      blocked: false,
      aliases: ["https://tea.myshopify.com/.well-known/ucp"],
    });
  });

  test("a typo is refused by update and block, and one that was added can be removed", async () => {
    for (const command of ["update", "block"]) {
      expect((await waybill("merchants", command, "taa.example", "--json")).json.code).toBe("not_found");
    }
    await waybill("merchants", "add", "taa.example", "--blocked");
    expect((await waybill("merchants")).stdout).toMatch(/taa\.example\S* +blocked .* quiet/);
    await waybill("merchants", "remove", "taa.example");
    expect((await waybill("merchants")).stdout).not.toContain("taa.example");
  });

  test("an endpoint's credential is stored and not shown", async () => {
    const endpoint = ["--endpoint", "https://api.cart.example", "--transport", "agentcart", "--poll", "30"];
    const { stdout } = await waybill(
      "merchants",
      "add",
      "cart.example",
      ...endpoint,
      "--credential-file",
      fileOf("Bearer hush\n"),
    );
    expect(stdout).toMatch(/Credential +stored\nPolling +every 30 min/);
    expect(stdout).not.toContain("hush");
    expect((await waybill("merchants", "update", "cart.example", "--no-poll", "--json")).json.poll_minutes).toBeNull();
  });

  test("an hourly limit is set, lifted and given back to the default", async () => {
    const shown = async (limit) => (await waybill("merchants", "add", "loud.example", "--hourly-limit", limit)).stdout;
    for (const limit of ["2000", "none", "default"]) expect(await shown(limit)).toMatch(new RegExp(`limit +${limit}`));
  });

  test("unblocking a mistyped name does not add it", async () => {
    expect((await waybill("merchants", "unblock", "typo.example")).code).toBe(1);
    expect((await waybill("merchants")).stdout).not.toContain("typo");
  });
});

test("a subscription is added, tested, rotated, backfilled, paused and deleted", async () => {
  let status = 200;
  const subscriber = await startRecorder(() => ({ status }));
  onTestFinished(subscriber.close);
  const subscriptions = async (...args) => (await waybill("subscriptions", ...args, "--json")).json;
  await waybill("send", fileOf(withEvent(newOrder(), { type: "sorted" })));

  const { id } = await subscriptions("add", "webhook", subscriber.origin, "--types", "fulfillment.sort*");
  const { secret } = await subscriptions("rotate-secret", id);
  expect(await subscriptions("replay", id, "--since", "1h")).toEqual({ queued: 1 });
  await eventually(() => expect(subscriber.requests).toHaveLength(1));
  expect(await verifyStandardWebhook({ ...subscriber.requests[0], secret })).toBe(true);

  const [notification] = await eventually(async () => {
    const { data } = await pipeline.api("GET", `/notifications?subscription=${id}&state=delivered`);
    expect(data).toHaveLength(1);
    return data;
  });
  await waybill("replay", "--notification", notification.id);
  await eventually(() => expect(subscriber.requests).toHaveLength(2));

  const settings = ["--milestones", "--max-concurrency", "7", "--header", "X-Api-Key: gateway-key"];
  const edited = await waybill("subscriptions", "update", id, "--types", "fulfilment.*", ...settings);
  expect(edited.stderr).toContain('The nearest is "fulfillment.*"');
  expect(edited.stdout).toMatch(/milestones only.*Max concurrency +7.*x-api-key/s);
  expect((await waybill("subscriptions", "test", id, "--type", "fulfillment.delivered")).code).toBe(0);
  const { headers, body } = subscriber.requests.at(-1);
  expect([headers["x-api-key"], JSON.parse(body).type]).toEqual(["gateway-key", "fulfillment.delivered"]);
  expect(await subscriptions("update", id, "--no-headers")).toMatchObject({ headers: [], milestones: true });
  expect(await subscriptions("update", id, "--no-milestones")).toMatchObject({ milestones: false, max_concurrency: 7 });
  status = 500;
  expect(await waybill("subscriptions", "test", id)).toMatchObject({ code: 1, stdout: expect.stringContaining("500") });
  expect((await subscriptions("pause", id)).state).toBe("paused");
  expect((await subscriptions("update", id, "--rate-limit", "5")).rate_limit).toBe(5);
  expect((await subscriptions("resume", id)).state).toBe("active");
  await subscriptions("delete", id);
  expect((await subscriptions("list")).data).toEqual([]);
});

test("replay goes on past an unknown id, and fails at the end", async () => {
  const { id } = (await waybill("send", fileOf(newOrder()), "--json")).json;
  const { code, stdout } = await waybill("replay", "unknown", id, "--json");
  expect(code).toBe(1);
  expect(jsonLines(stdout)).toMatchObject([{ code: "not_found" }, { id, replay: { changes: 0 } }]);

  await waybill("send", fileOf("{}"));
  expect((await waybill("replay", "--outcome", "invalid", "--json")).json.requeued).toBeGreaterThan(0);
});

test("tail prints only new changes of the chosen types, until it is interrupted", async () => {
  await waybill("send", fileOf(withEvent(newOrder({ id: "before" }), { type: "shipped" })));
  const tail = beginWaybill(["tail", "--types", "fulfillment.*", "--json"], environment);
  await eventually(() => expect(tail.printed.stderr).toContain("Watching"));
  await waybill("send", fileOf(withEvent(newOrder({ id: "after" }), { type: "shipped" })));
  await eventually(() => expect(tail.printed.stdout).not.toBe(""));
  tail.interrupt();
  expect(await tail.exited).toBe(0);
  expect(jsonLines(tail.printed.stdout)).toMatchObject([
    { type: "fulfillment.shipped", data: { order: { id: "after" } } },
  ]);
});

test("tail and the lists take a time range, and tail ends with it", async () => {
  const lines = async (...args) => (await waybill(...args, "--json")).stdout.split("\n").filter(Boolean);
  expect(await lines("tail", "--since", "1d", "--until", "0s")).not.toEqual([]);
  expect(await lines("tail", "--until", "1d")).toEqual([]);
  const merchants = async (...range) => (await waybill("merchants", "list", ...range, "--json")).json.data;
  expect(await merchants("--since", "1d")).not.toEqual([]);
  expect(await merchants("--until", "1d")).toEqual([]);
});

test("tail finds an order by its id, and asks for the key when two merchants use it", async () => {
  const file = fileOf(newOrder({ id: "twice" }));
  const tail = (order) => waybill("tail", "--no-follow", "--order", order, "--json");
  expect(await tail("twice")).toMatchObject({ code: 1, json: { code: "not_found" } });
  const { order_key: key } = (await waybill("send", file, "--json")).json;
  expect((await tail("twice")).json.data.order.key).toBe(key);
  await waybill("send", file, "--scheme", "shopify");
  expect(await tail("twice")).toMatchObject({ code: 2, stderr: expect.stringContaining(key) });
  expect((await tail(key)).json.data.order.key).toBe(key);
});

test("query gives a table, JSON or CSV, and cannot write", async () => {
  const sql = "SELECT '方眼' AS title, 12 AS n UNION ALL SELECT 'a,b', NULL";
  expect((await waybill("query", sql)).stdout).toBe("title  n\n方眼   12\na,b    NULL\n");
  expect((await waybill("query", "--file", fileOf(sql), "--json")).json.rows).toEqual([
    ["方眼", 12],
    ["a,b", null],
  ]);
  expect((await waybill("query", sql, "--csv")).stdout).toBe('title,n\n方眼,12\n"a,b",\n');
  expect(await waybill("query", "DELETE FROM orders", "--json")).toMatchObject({
    code: 1,
    json: { code: "invalid_request" },
  });
});

test("a merchant's text cannot drive the terminal", async () => {
  const order = withEvent(newOrder({ id: `7${HOSTILE}`, label: HOSTILE }), { type: "shipped", carrier: HOSTILE });
  const sent = await waybill("send", fileOf(order));
  const sql = "SELECT order_id, label FROM orders";
  const tailed = await waybill("tail", "--no-follow");
  const json = await waybill("query", sql, "--json");
  for (const { stdout } of [sent, tailed, json, await waybill("query", sql)]) {
    expect(stdout).toContain("owned");
    expect(stdout).not.toMatch(CONTROLS);
  }
  expect(json.json.rows.flat()).toContain(`7${HOSTILE}`);
  expect((await waybill("query", sql, "--csv")).stdout).not.toMatch(/[^\P{Cc}\n]|\u202e/u);
});

describe("doctor", () => {
  const statusesOf = ({ json }) => Object.fromEntries(json.checks.map(({ title, status }) => [title, status]));

  test("passes a running pipeline, and points at what needs attention", async () => {
    await waybill("send", fileOf("null"));
    const report = await waybill("doctor", "--json");
    expect(report.code).toBe(0);
    expect(statusesOf(report)).toMatchObject({ Edge: "pass", "Webhook URL": "pass", API: "pass", Backlog: "warn" });
    expect(report.stdout).toMatch(/Invalid deliveries: \d+\. /);
  });

  test("fails a wrong token and an edge that is not one", async () => {
    const report = await waybill("doctor", "deployment", "--token", "wrong", "--edge", pipeline.dashboard, "--json");
    expect(report.code).toBe(1);
    expect(statusesOf(report)).toMatchObject({ Dashboard: "pass", API: "fail", Profile: "fail" });
  });

  test("names a database that is down, and does not take the backlog for empty", async () => {
    const down = { number: 1, binding: "DB_1", state: "down", bytes: null, has_room: false };
    const capacity = JSON.stringify({ data: [down], room_bytes: null, is_low: false, summary: "Not known." });
    const dashboard = await startRecorder(({ url }) => ({
      status: 200,
      text: url.endsWith("/databases") ? capacity : 'waybill_database_up{database="1"} 0\n',
    }));
    onTestFinished(() => dashboard.close());
    const report = await waybill("doctor", "deployment", "--url", dashboard.origin, "--token", "any", "--json");
    expect(report.code).toBe(1);
    expect(statusesOf(report)).toMatchObject({ API: "pass", Backlog: "warn", "Database 1": "fail" });
  });

  test("names Cloudflare's challenge when one stands before the edge", async () => {
    const guarded = await startRecorder(() => ({ status: 403, headers: { "cf-mitigated": "challenge" } }));
    onTestFinished(() => guarded.close());
    const report = await waybill("doctor", "deployment", "--edge", guarded.origin, "--json");
    expect(statusesOf(report)).toMatchObject({ Edge: "fail" });
    expect(report.stdout).toContain("Cloudflare challenged");
  });

  test("warns of a setting that is too large to deploy", async () => {
    const report = await runWaybill(["doctor", "settings", "--json"], { SHOPIFY_CLIENT_ID: "a".repeat(5121) });
    expect(statusesOf(report)).toMatchObject({ SHOPIFY_CLIENT_ID: "warn" });
  });

  test("names every bad or unknown setting, and no value", async () => {
    const settings = { WAYBILL_ADMIN_TOKEN: "hush", WAYBILL_RETRY_SCHEDULE: "soon", WAYBILL_PROT: "1" };
    const report = await runWaybill(["doctor", "settings", "--json"], settings);
    expect(statusesOf(report)).toMatchObject({
      WAYBILL_ADMIN_TOKEN: "fail",
      WAYBILL_RETRY_SCHEDULE: "fail",
      WAYBILL_PROT: "warn",
    });
    expect(report.stdout).not.toContain("hush");
  });

  test("lists a merchant's keys, and says why one is of no use", async () => {
    const merchant = await startMerchant();
    const keyless = await startRecorder(() => ({ json: { keys: [{ kid: HOSTILE, kty: "RSA" }] } }));
    onTestFinished(async () => void (await Promise.all([merchant.close(), keyless.close()])));
    expect(await waybill("doctor", "merchant", merchant.profile)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining(merchant.key.kid),
    });
    const { code, stdout } = await waybill("doctor", "merchant", keyless.origin);
    expect(code).toBe(1);
    expect(stdout).toContain("is skipped because it is not a P-256");
    expect(stdout).not.toMatch(CONTROLS);
  });
});

describe("the command line", () => {
  test.each([
    [["frobnicate"], "unknown command"],
    [["merchants", "ad", "tea.example"], 'no command "ad". It has list, show, add'],
    [["tail", "--types", "shipped"], '"shipped" matches nothing. The nearest is "fulfillment.shipped"'],
    [["send", "order.json", "--topic", "orders/delete"], "--topic does not go with --scheme rfc9421"],
    [["replay"], "Give one of these"],
    [["subscriptions", "replay", "sub", "--since", "teatime"], "--since"],
    [["send", join(folder, "absent.json")], "Cannot read"],
    [["deploy", "--dry-run", "--var", "WAYBILL_ADMIN_TOKEN=0123456789abcdef"], "is a secret"],
    [["deploy", "--dry-run", "--var", "WAYBILL_STALL_DAYS=often"], "WAYBILL_STALL_DAYS must be"],
    [["deploy", "--dry-run", "--var", `WAYBILL_ACCESS_AUDIENCE=${"a".repeat(5121)}`], "AUDIENCE is too large"],
    [["deploy", "--dry-run", "--name", "Staging"], "lower-case letters"],
    [["deploy", "--dry-run", "--jurisdiction", "uk"], "eu, us, fedramp"],
    [["deploy", "--dry-run", "--jurisdiction", "eu", "--location", "weur"], "cannot be used with"],
  ])("%j is a usage error", async (args, cause) => {
    const { code, stderr, json } = await waybill(...args, "--json");
    expect(code).toBe(2);
    expect(stderr).toContain(cause);
    expect(json.content).toContain(cause);
  });

  test("a JSON usage error is a plain sentence", async () => {
    expect((await waybill("--json")).json.content).toBe("Give a command.");
    expect((await waybill("frobnicate", "--json")).json.content).toMatch(/^unknown command/);
  });

  test("docs/cli.md has a section for every command in --help", async () => {
    const { code, stdout } = await waybill("--help");
    const commands = [...stdout.split("Commands:")[1].matchAll(/^ {2}(?!help)(\w+)/gm)].map(([, name]) => name);
    const manual = readFileSync(join(import.meta.dirname, "../../docs/cli.md"), "utf8");
    expect([code, commands.length]).toEqual([0, 16]);
    expect(commands.filter((name) => !manual.includes(`\n## ${name}\n`))).toEqual([]);
  });
});

describe("email", () => {
  test("preview writes any type in any language, and names what is wrong with a request", async () => {
    const preview = (...args) => runWaybill(["email", "preview", ...args, "-o", join(folder, "previews"), "--json"]);
    const { json } = await preview("fulfillment.shipped", "--locale", "es-MX", "--time-zone", "Asia/Tokyo");
    expect(json.text).toMatch(/^Tu pedido se ha enviado.*GMT\+9/s);
    expect(readFileSync(new URL(json.preview), "utf8")).toContain('<html lang="es">');
    for (const zone of ["Mars/Olympus", "+02:00"]) {
      expect((await preview("--time-zone", zone)).json.content).toMatch(/^--time-zone must be an IANA time zone/);
    }
    expect((await preview("fulfilment.shipped")).json.content).toContain("The nearest is fulfillment.shipped");
  });

  test("an address is stopped and resumed", async () => {
    const states = [];
    for (const command of ["status", "unsubscribe", "status", "resubscribe"]) {
      states.push((await waybill("email", command, "buyer@mail.example", "--json")).json.unsubscribed);
    }
    expect(states).toEqual([false, true, true, false]);
  });
});
