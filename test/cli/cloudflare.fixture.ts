// A stand-in for as much of Cloudflare's API as wrangler calls in a deploy. Its routes and error codes are the ones
// that wrangler's source expects. It refuses a Worker whose bindings lead nowhere.
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { buffer } from "node:stream/consumers";
import { onTestFinished } from "vitest";

const ACCOUNT = { id: "0123456789abcdef0123456789abcdef", name: "Acme" };
const TOKEN = "a-made-up-token";

export const refusal = (status: number, code: number, message: string) =>
  Object.assign(new Error(message), { status, code });

function found(thing, code: number, message: string) {
  if (!thing) throw refusal(404, code, message);
  return thing;
}

export async function startCloudflare() {
  const state = { databases: [], buckets: [], queues: [], workers: {}, isFreePlan: false };
  const routes = new Map(Object.entries({ ...loginRoutes(), ...storageRoutes(state), ...workerRoutes(state) }));
  /** Each as `METHOD /path`, without the account. */
  const requests: string[] = [];
  const unknown: string[] = [];

  async function answer(request) {
    const url = new URL(request.url, "http://127.0.0.1");
    const line = `${request.method} ${url.pathname.replace(`/accounts/${ACCOUNT.id}/`, "/")}`;
    const body = new Response(await buffer(request), { headers: { "content-type": request.headers["content-type"] } });
    requests.push(line);
    if (request.headers.authorization !== `Bearer ${TOKEN}`) throw refusal(403, 10000, "Authentication error");
    for (const [pattern, handle] of routes) {
      const match = new RegExp(`^${pattern.replaceAll("*", "([^/]+)")}$`).exec(line);
      if (match) return handle({ body, query: url.searchParams, headers: request.headers }, ...match.slice(1));
    }
    unknown.push(line);
    throw refusal(404, 7003, `No route for ${line}`);
  }

  const server = createServer(async (request, response) => {
    const [status, reply] = await answer(request).then(
      (result) => [200, { success: true, errors: [], result }],
      ({ status = 400, code = 7500, message }) => [status, { success: false, errors: [{ code, message }] }],
    );
    response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify({ messages: [], ...reply }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const home = mkdtempSync(join(tmpdir(), "waybill-wrangler-"));
  onTestFinished(() => {
    server.close().closeAllConnections();
    rmSync(home, { recursive: true, force: true });
  });

  // After an unexpected error wrangler asks npm for a newer version, unless it has a fresh answer. No setting stops it.
  mkdirSync(join(home, "update-check"));
  writeFileSync(
    join(home, "update-check/wrangler-latest.json"),
    JSON.stringify({ latest: null, lastUpdate: Date.now() }),
  );

  /** Points wrangler here, and away from the login, caches and logs of whoever runs the tests. */
  const env = {
    CLOUDFLARE_API_BASE_URL: `http://127.0.0.1:${server.address().port}`,
    CLOUDFLARE_API_TOKEN: TOKEN,
    CLOUDFLARE_ACCOUNT_ID: ACCOUNT.id,
    CLOUDFLARE_API_KEY: "",
    HOME: home,
    TMPDIR: home,
    XDG_CONFIG_HOME: home,
    WRANGLER_CACHE_DIR: home,
    NO_PROXY: "127.0.0.1",
    no_proxy: "127.0.0.1",
  };
  return { state, routes, requests, unknown, env };
}

function loginRoutes() {
  return {
    "GET /user/tokens/verify": () => ({ status: "active" }),
    "GET /user": () => ({ email: "operator@agent.example" }),
    "GET /accounts": () => [ACCOUNT],
    "GET /memberships": () => [{ account: ACCOUNT }],
    "POST /graphql": () => null,
  };
}

function storageRoutes(state) {
  const database = (key) =>
    found(
      state.databases.find(({ name, uuid }) => key === name || key === uuid),
      7404,
      "The database could not be found",
    );
  const queue = (id) => state.queues.find(({ queue_id }) => queue_id === id);
  function allowed(settings) {
    if (state.isFreePlan && settings?.message_retention_period > 86_400) throw refusal(400, 100128, "Invalid settings");
    return settings;
  }
  return {
    "GET /d1/database": () => state.databases,
    "POST /d1/database": async ({ body }) => {
      const { name, jurisdiction = null, primary_location_hint = "enam" } = await body.json();
      if (state.databases.some((other) => other.name === name)) throw refusal(400, 7502, "The name is taken");
      const running_in_region = primary_location_hint.toUpperCase();
      state.databases.push({ name, uuid: randomUUID(), jurisdiction, running_in_region, sqlite: newSqlite() });
      return database(name);
    },
    "GET /d1/database/*": (_request, key) => database(key),
    "POST /d1/database/*/query": async ({ body }, id) => {
      const [{ sql }, { sqlite }] = [await body.json(), database(id)];
      const results = /^\s*SELECT/i.test(sql) ? sqlite.prepare(sql).all() : (sqlite.exec(sql) ?? []);
      return [{ success: true, results, meta: { duration: 0 } }];
    },

    "GET /r2/buckets/*": ({ headers }, name) =>
      found(bucketOf(state, name, headers["cf-r2-jurisdiction"]), 10006, "The specified bucket does not exist."),
    "POST /r2/buckets": async ({ body, headers }) => {
      const [{ name, locationHint = "enam" }, jurisdiction] = [await body.json(), headers["cf-r2-jurisdiction"]];
      if (bucketOf(state, name, jurisdiction)) throw refusal(409, 10004, "The bucket already exists");
      state.buckets.push({ name, jurisdiction, location: locationHint.toUpperCase() });
      return state.buckets.at(-1);
    },

    "GET /queues": ({ query }) => state.queues.filter(({ queue_name }) => query.getAll("name").includes(queue_name)),
    "POST /queues": async ({ body }) => {
      const { queue_name, jurisdiction, settings } = await body.json();
      if (state.queues.some((other) => other.queue_name === queue_name)) throw refusal(409, 11009, "The name is taken");
      state.queues.push({ queue_id: queue_name, queue_name, jurisdiction, settings: allowed(settings), consumers: [] });
      return state.queues.at(-1);
    },
    "PATCH /queues/*": async ({ body }, id) =>
      Object.assign(queue(id), { settings: allowed((await body.json()).settings) }),
    "(?:POST|PUT) /queues/*/consumers(?:/only)?": async ({ body }, id) => {
      const { script_name: script, ...rest } = await body.json();
      if (queue(id).consumers.some((other) => other.script !== script)) throw refusal(400, 11004, "It has a consumer");
      queue(id).consumers = [{ consumer_id: "only", script, ...rest }];
      return queue(id).consumers[0];
    },
  };
}

export const newSqlite = () => new DatabaseSync(":memory:");

const bucketOf = (state, name, jurisdiction) =>
  state.buckets.find((bucket) => bucket.name === name && bucket.jurisdiction === jurisdiction);

function workerRoutes(state) {
  const worker = (name) => found(state.workers[name], 10007, "This Worker does not exist on your account.");
  const withoutSecrets = (name) =>
    worker(name).bindings.map((binding) =>
      binding.type === "secret_text" ? { ...binding, text: undefined } : binding,
    );
  const resolves = {
    d1: ({ id }) => state.databases.some(({ uuid }) => uuid === id),
    r2_bucket: ({ bucket_name, jurisdiction }) => bucketOf(state, bucket_name, jurisdiction),
    queue: ({ queue_name }) => state.queues.some((queue) => queue.queue_name === queue_name),
    service: ({ service }) => state.workers[service],
  };

  async function upload({ body }, name) {
    const form = await body.formData();
    const { bindings: sent, keep_bindings = [], main_module } = JSON.parse(form.get("metadata"));
    const before = state.workers[name]?.bindings ?? [];
    const given = sent.map((one) => (one.type === "inherit" ? before.find(({ name }) => name === one.name) : one));
    for (const binding of given) if (binding.type === "d1") binding.id ??= binding.database_id;
    const broken = given.find((binding) => resolves[binding.type] && !resolves[binding.type](binding));
    if (broken) throw refusal(400, 10021, `The binding ${broken.name} leads nowhere`);
    const kept = before.filter(
      ({ type, name }) => keep_bindings.includes(type) && !sent.some((one) => one.name === name),
    );
    const id = randomUUID();
    const code = await form.get(main_module).text();
    state.workers[name] = { subdomain: {}, ...state.workers[name], version: id, code, bindings: [...kept, ...given] };
    return { id, deployment_id: id, resources: { script: {} } };
  }

  return {
    "GET /workers/subdomain": () => ({ subdomain: "acme" }),
    "GET /workers/services/*": (_request, name) =>
      worker(name) && { default_environment: { script: { tag: `tag-of-${name}`, last_deployed_from: "wrangler" } } },
    "GET /workers/workers/*": (_request, name) => ({ subdomain: worker(name).subdomain }),
    "PUT /workers/scripts/*": upload,
    "POST /workers/scripts/*/versions": upload,
    "GET /workers/scripts/*/versions/*": (_request, name, id) => ({
      id,
      resources: { bindings: withoutSecrets(name) },
    }),
    "GET /workers/scripts/*/settings": (_request, name) => ({ bindings: withoutSecrets(name) }),
    "GET /workers/scripts/*/secrets": (_request, name) =>
      withoutSecrets(name).filter(({ type }) => type === "secret_text"),
    "GET /workers/scripts/*/deployments": (_request, name) => ({
      deployments: [{ id: name, versions: [{ version_id: worker(name).version, percentage: 100 }] }],
    }),
    "POST /workers/scripts/*/deployments": (_request, name) => ({ id: name }),
    "PATCH /workers/scripts/*/script-settings": () => ({}),
    "POST /workers/scripts/*/subdomain": async ({ body }, name) => {
      const { enabled, previews_enabled = enabled } = await body.json();
      return Object.assign(worker(name).subdomain, { enabled, previews_enabled });
    },
    "PUT /workers/scripts/*/schedules": async ({ body }, name) => {
      worker(name).schedules = await body.json();
      return { schedules: worker(name).schedules };
    },
  };
}
