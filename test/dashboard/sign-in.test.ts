import { exportJWK, generateKeyPair, SignJWT } from "jose";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { type Pipeline, startPipeline } from "../support/pipeline.ts";

const TEAM = "https://team.example";
const SECTIONS = [
  "/",
  "/orders",
  "/orders/x",
  "/deliveries/x/body",
  "/notifications",
  "/merchants",
  "/refusals",
  "/subscriptions",
  "/query",
];
const teamKey = await generateKeyPair("RS256");

let p: Pipeline;

beforeAll(async () => {
  const keys = [{ ...(await exportJWK(teamKey.publicKey)), kid: "1", alg: "RS256" }];
  p = await startPipeline({
    cron: "manual",
    settings: {
      WAYBILL_ACCESS_TEAM: TEAM,
      WAYBILL_ACCESS_AUDIENCE: "dashboard",
      WAYBILL_ACCESS_ADMINS: "Admin@team.example",
    },
    outbound: ({ url }) => (url === `${TEAM}/cdn-cgi/access/certs` ? Response.json({ keys }) : undefined),
  });
});
afterAll(() => p?.stop());

/** Keeps cookies, as a browser would. */
function visitor(always = {}) {
  const cookies = new Map();
  async function visit(path, form, headers) {
    const cookie = [...cookies].map((pair) => pair.join("=")).join("; ");
    const response = await fetch(p.dashboard + path, {
      method: form ? "POST" : "GET",
      body: form && new URLSearchParams(form),
      headers: { cookie, ...always, ...headers },
      redirect: "manual",
    });
    for (const line of response.headers.getSetCookie()) cookies.set(...line.split(";")[0].split("="));
    return { status: response.status, headers: response.headers, text: await response.text() };
  }
  const submit = async (path, form, headers) => {
    await visit("/");
    return visit(path, { csrf: cookies.get("waybill_csrf"), ...form }, headers);
  };
  return { visit, submit, cookies };
}

async function signedIn(token) {
  const person = visitor();
  await person.visit("/sign-in", { token });
  return person;
}

const isMerchant = async (domain) => (await p.request("GET", `/merchants/${domain}`)).status === 200;

describe("sessions", () => {
  test.each(SECTIONS)("%s sends a stranger to sign in", async (path) => {
    const { status, headers } = await visitor().visit(path);
    expect([status, headers.get("location")]).toEqual([303, expect.stringMatching(/^\/sign-in/)]);
  });

  test("the cookie is HttpOnly, holds no token, and does not open the API", async () => {
    const person = visitor();
    const cookie = (await person.visit("/sign-in", { token: p.adminToken })).headers.get("set-cookie");
    expect(cookie).toMatch(/HttpOnly.*SameSite=Lax/);
    expect(cookie).not.toContain(p.adminToken);
    expect([(await person.visit("/")).status, (await person.visit("/api/v1/orders")).status]).toEqual([200, 401]);
  });

  test("a session whose expiry was edited is none", async () => {
    const person = await signedIn(p.adminToken);
    person.cookies.set("waybill_session", `9${person.cookies.get("waybill_session")}`);
    expect((await person.visit("/")).status).toBe(303);
  });

  test("signing out ends it", async () => {
    const person = await signedIn(p.readToken);
    await person.submit("/sign-out", {});
    expect((await person.visit("/")).status).toBe(303);
  });

  test.each([
    ["/orders?q=1", "/orders?q=1"],
    ["https://other.example/", "/"],
    ["//other.example", "/"],
    ["/\\other.example", "/"],
    ["/.//other.example", "/other.example"],
  ])("signing in for %s leads to %s", async (next, location) => {
    expect((await visitor().visit("/sign-in", { token: p.readToken, next })).headers.get("location")).toBe(location);
  });

  test("pages allow nothing inline or from elsewhere, and are not cached", async () => {
    const { headers } = await (await signedIn(p.readToken)).visit("/");
    expect(headers.get("content-security-policy")).toMatch(/^default-src 'none'(; [a-z-]+ '(self|none)')+$/);
    expect(headers.get("cache-control")).toBe("no-store");
  });

  test("an unknown path is a page for a browser, and JSON for anything else", async () => {
    expect(JSON.parse((await visitor().visit("/nowhere")).text).code).toBe("not_found");
    expect(await visitor().visit("/nowhere", undefined, { accept: "text/html" })).toMatchObject({
      status: 404,
      text: expect.stringContaining("<h1>Not found"),
    });
  });
});

describe("forms", () => {
  test("a reader can query, and can change nothing", async () => {
    const reader = await signedIn(p.readToken);
    expect((await reader.submit("/query/csv", { sql: "SELECT 7 AS n" })).text).toBe("n\r\n7\r\n");
    for (const path of ["/merchants", "/query/save", "/subscriptions", "/orders/x/erase", "/deliveries/replay-all"]) {
      expect((await reader.submit(path, { profile: "reader.example" })).status, path).toBe(403);
    }
    expect((await reader.visit("/merchants")).text).not.toContain("Add merchant");
  });

  test("a form needs its token, and must come from this site", async () => {
    const admin = await signedIn(p.adminToken);
    const form = { profile: "forged.example" };
    const refused = [
      await admin.submit("/merchants", { ...form, csrf: "" }),
      await admin.submit("/merchants", { ...form, csrf: "guess" }),
      await admin.submit("/merchants", form, { origin: "https://other.example" }),
      await admin.submit("/merchants", form, { "sec-fetch-site": "same-site" }),
      await visitor().visit("/sign-in", { token: p.adminToken }, { origin: "https://other.example" }),
    ];
    expect(refused.map(({ status }) => status)).toEqual([403, 403, 403, 403, 403]);
    expect(await isMerchant(form.profile)).toBe(false);
    await admin.submit("/merchants", form, { origin: p.dashboard });
    expect(await isMerchant(form.profile)).toBe(true);
  });
});

describe("Cloudflare Access", () => {
  async function vouchedFor(claims, key = teamKey.privateKey) {
    const payload = {
      iss: TEAM,
      aud: "dashboard",
      exp: Date.now() / 1000 + 600,
      email: "admin@team.example",
      ...claims,
    };
    return visitor({
      "cf-access-jwt-assertion": await new SignJWT(payload).setProtectedHeader({ alg: "RS256", kid: "1" }).sign(key),
    });
  }

  test("a listed address is an admin, and any other a reader", async () => {
    const reader = await vouchedFor({ email: "reader@team.example" });
    expect([
      (await reader.visit("/")).status,
      (await reader.submit("/merchants", { profile: "access.example" })).status,
    ]).toEqual([200, 403]);
    await (await vouchedFor({})).submit("/merchants", { profile: "access.example" });
    expect(await isMerchant("access.example")).toBe(true);
  });

  test.each([{ aud: "another-app" }, { iss: "https://other.example" }, { exp: 1 }, { exp: undefined }])(
    "an assertion with %j counts for nothing",
    async (claims) => {
      expect((await (await vouchedFor(claims)).visit("/")).status).toBe(303);
    },
  );

  test("nor does one signed with another key", async () => {
    expect((await (await vouchedFor({}, (await generateKeyPair("RS256")).privateKey)).visit("/")).status).toBe(303);
  });
});

test("ten wrong tokens shut one address out, even with the right one, and nobody else", async () => {
  const guesser = visitor({ "cf-connecting-ip": "192.0.2.1" });
  const guesses = await Promise.all(Array.from({ length: 25 }, () => guesser.visit("/sign-in", { token: "wrong" })));
  expect(guesses.filter(({ status }) => status === 401)).toHaveLength(10);
  const { status, headers } = await guesser.visit("/sign-in", { token: p.adminToken });
  expect([status, Number(headers.get("retry-after")) > 0]).toEqual([429, true]);
  expect((await visitor({ "cf-connecting-ip": "192.0.2.2" }).visit("/sign-in", { token: p.adminToken })).status).toBe(
    303,
  );
});
