import { createHmac } from "node:crypto";
import { describe, expect, it } from "vitest";
import { explainWebhook, verifyWebhook } from "./index.ts";
import { BODY, newKey, refusalOf, signed, signedJws, WEBHOOK_URL, withHeaders } from "./sender.fixture.ts";

const key = newKey();
const secrets = ["new-secret", "old-secret"];
const hmac = (secret, encoding = "base64") => createHmac("sha256", secret).update(BODY).digest(encoding);
const request = (headers) => ({ method: "POST", url: WEBHOOK_URL, headers, body: BODY, keys: [key.jwk], secrets });
const refusal = (headers, options) => refusalOf(verifyWebhook({ ...request(headers), ...options }));

describe("detached JWS", () => {
  it("verifies a body that is not UTF-8", async () => {
    const body = Buffer.from([0xff, 0x2e, 0x00]);
    expect(await refusal({ "request-signature": signedJws(key, {}, { body }) }, { body })).toBe("accepted");
  });

  it.each([
    [signedJws(key, { alg: "none" }), /^algorithm_unsupported/],
    [signedJws(key, { alg: "HS256" }), /^algorithm_unsupported/],
    [signedJws(key, { alg: "ES384" }), /^signature_invalid: .*disagrees/],
    [signedJws(key, { kid: undefined }), /^signature_invalid: .*needs a kid/],
    [signedJws(key, { kid: "other" }), /^key_not_found/],
    [signedJws(key, { crit: ["b64", "exp"] }), /^signature_invalid: .*crit/],
    [signedJws(key, {}, { encoding: "der" }), /^signature_invalid: .*DER/],
    [signedJws(key, {}, { body: Buffer.from("other") }), /^signature_invalid: .*does not verify/],
    [signedJws(key).replace("..", ".e30."), /^signature_invalid: .*carries a payload/],
    [signedJws(newKey(), { jwk: newKey().jwk }), /^signature_invalid/],
    ["test", /^signature_invalid: .*not a compact JWS/],
  ])("refuses a faulty one and says why (%#)", async (jws, expected) => {
    expect(await refusal({ "request-signature": jws })).toMatch(expected);
  });

  it("cannot meet strict coverage", async () => {
    expect(await refusal({ "request-signature": signedJws(key) }, { coverage: "strict" })).toMatch(/Strict coverage/);
  });
});

describe("Shopify", () => {
  it.each(secrets)("accepts the %s", async (secret) => {
    expect(await refusal({ "X-Shopify-Hmac-SHA256": hmac(secret) })).toBe("accepted");
  });

  it("refuses another secret without giving the right HMAC away", async () => {
    const answer = await refusal({ "x-shopify-hmac-sha256": hmac("wrong") });
    expect(answer).toMatch(/^signature_invalid/);
    expect(answer).not.toContain(hmac(secrets[0]));
  });

  it("names hex, and a missing secret", async () => {
    expect(await refusal({ "x-shopify-hmac-sha256": hmac(secrets[0], "hex") })).toMatch(/not hex/);
    expect(await refusal({ "x-shopify-hmac-sha256": hmac("") }, { secrets: [] })).toMatch(
      /SHOPIFY_CLIENT_SECRET is not set/,
    );
  });
});

it("judges a request by its strongest scheme alone", async () => {
  const shopify = { "x-shopify-hmac-sha256": hmac(secrets[0]) };
  const jws = { "request-signature": signedJws(key) };
  expect(await refusal({ ...signed(newKey()).headers, ...jws, ...shopify })).toMatch(/^signature_invalid/);
  expect(await refusal({ signature: "sig1=:AA==:", ...jws })).toMatch(/^signature_missing/);
  expect(await refusal({ "request-signature": "", ...shopify })).toMatch(/^signature_invalid/);
  expect(await refusal({ ...signed(key).headers, "request-signature": "x", "x-shopify-hmac-sha256": "x" })).toBe(
    "accepted",
  );
  expect(await refusal({})).toMatch(/^signature_missing/);
});

it("explains each step, with the signature base, and ends on the refusal", async () => {
  const good = signed(key);
  const passed = await explainWebhook(good);
  expect(passed.ok).toBe(true);
  expect(passed.steps).toContainEqual({ title: "Signature base", ok: true, detail: good.base });

  const failed = await explainWebhook(withHeaders(good, { "content-type": "text/plain" }));
  expect(failed.steps.find(({ title }) => title === "Signature base").detail).toContain('"content-type": text/plain');
  expect(failed.steps.at(-1)).toEqual({ title: "signature_invalid", ok: false, detail: failed.error.message });
});
