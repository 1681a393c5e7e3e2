import { env as bindings } from "cloudflare:workers";
import { expect, test, vi } from "vitest";
import app from "./index.ts";

const TOKEN = "a-token-of-some-length";
const DELIVERY = `dlv_${"0".repeat(32)}`;
const brokenDatabase = {
  prepare() {
    throw new Error("D1_ERROR: internal detail");
  },
};

const get = (path, env, token = TOKEN) => app.request(path, { headers: { authorization: `Bearer ${token}` } }, env);

test.each([{}, { WAYBILL_ADMIN_TOKEN: "", WAYBILL_READ_TOKEN: " " }])(
  "with the settings %j nobody gets in",
  async (env) => {
    for (const token of ["", "undefined", "null", TOKEN]) {
      for (const path of ["/api/v1/orders", "/mcp"]) expect((await get(path, env, token)).status).toBe(401);
    }
    expect((await get("/orders", env)).status).toBe(303);
    expect(await (await get("/sign-in", env)).text()).toContain("No token is set");
  },
);

test("a token set for both roles only reads", async () => {
  const init = { method: "DELETE", headers: { authorization: `Bearer ${TOKEN}` } };
  const env = { WAYBILL_ADMIN_TOKEN: TOKEN, WAYBILL_READ_TOKEN: TOKEN };
  expect((await app.request("/api/v1/orders/x", init, env)).status).toBe(403);
});

test("a bad setting fails the health check by name", async () => {
  const response = await get("/healthz", { WAYBILL_ADMIN_TOKEN: "short" });
  expect([response.status, (await response.json()).content]).toEqual([
    503,
    expect.stringContaining("WAYBILL_ADMIN_TOKEN"),
  ]);
});

test("when D1 fails the caller is told to retry, and the log has the cause under the delivery's id", async () => {
  const logged = vi.spyOn(console, "error").mockImplementation(() => {});
  const response = await get(`/api/v1/deliveries/${DELIVERY}`, { WAYBILL_READ_TOKEN: TOKEN, DB: brokenDatabase });
  expect([response.status, response.headers.has("retry-after")]).toEqual([503, true]);
  expect(await response.text()).not.toContain("internal detail");
  expect(JSON.parse(logged.mock.calls[0][0])).toMatchObject({
    delivery: DELIVERY,
    error: expect.stringContaining("internal detail"),
  });
});

test("over https a session is bound to its host, lasts twelve hours, and ends with its token", async () => {
  const env = { WAYBILL_ADMIN_TOKEN: TOKEN, DB: bindings.DB };
  const signIn = { method: "POST", body: new URLSearchParams({ token: TOKEN }) };
  const cookie = (await app.request("https://waybill.example/sign-in", signIn, env)).headers.get("set-cookie");
  expect(cookie).toMatch(/^__Host-waybill_session=.*; Secure/);

  const statusWith = async (settings) =>
    (await app.request("https://waybill.example/refusals", { headers: { cookie: cookie.split(";")[0] } }, settings))
      .status;
  expect(await statusWith(env)).toBe(200);
  expect(await statusWith({ ...env, WAYBILL_ADMIN_TOKEN: `${TOKEN}-2` })).toBe(303);
  vi.spyOn(Date, "now").mockReturnValue(Date.now() + 12 * 3_600_000 + 1000);
  expect(await statusWith(env)).toBe(303);
});
