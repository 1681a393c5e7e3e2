import { createHmac } from "node:crypto";
import * as fc from "fast-check";
import { expect, it } from "vitest";
import { SignatureError, verifyWebhook } from "./index.ts";
import { BODY, hashOf, newKey, STRICT, signed, signedJws, withHeaders } from "./sender.fixture.ts";

const key = newKey();
const rfc9421 = signed(key, {
  components: [...STRICT, ['"ucp-agent";key="profile"', '"https://shop.example/.well-known/ucp"']],
  parameters: `;created=1700000000;keyid="${key.jwk.kid}";alg="ecdsa-p256-sha256"`,
});
const GENUINE = [
  rfc9421,
  { ...rfc9421, headers: { "request-signature": signedJws(key) } },
  { ...rfc9421, headers: { "x-shopify-hmac-sha256": createHmac("sha256", "secret").update(BODY).digest("base64") } },
].map((request) => ({ ...request, secrets: ["secret"] }));

const SYNTAX = [
  ...'"(),;=:.\\ *?@%-\t\n\0é',
  ";sf",
  ";bs",
  ';key="a"',
  ";key",
  ";name=1",
  '"@query-param"',
  "=@1",
  '=%"%0a"',
  "=1.5",
  "sig2=()",
];
const edit = fc.record({
  header: fc.nat(),
  at: fc.nat(400),
  remove: fc.nat(6),
  insert: fc.oneof(fc.constantFrom(...SYNTAX), fc.string({ maxLength: 4 })),
});
const edits = fc.array(edit, { maxLength: 4 });

function mangle(request, changes) {
  const headers = { ...request.headers };
  const names = Object.keys(headers);
  for (const { header, at, remove, insert } of changes) {
    const name = names[header % names.length];
    const start = at % (headers[name].length + 1);
    headers[name] = headers[name].slice(0, start) + insert + headers[name].slice(start + remove);
  }
  return { ...request, headers };
}

async function isAccepted(request) {
  try {
    return Boolean(await verifyWebhook(request));
  } catch (error) {
    expect(error).toBeInstanceOf(SignatureError);
    expect(error.message).toMatch(/^[ -~]{20,800}$/);
    return false;
  }
}

const holds = (...property) => fc.assert(fc.asyncProperty(...property), { seed: 9421, numRuns: 2500 });

it("starts from requests that verify", async () => {
  for (const request of GENUINE) expect(await isAccepted(request)).toBe(true);
});

it("never accepts another body, however the headers are mangled", async () => {
  await holds(
    fc.constantFrom(...GENUINE),
    edits,
    fc.uint8Array(),
    fc.boolean(),
    async (genuine, changes, body, rehash) => {
      const request = rehash ? withHeaders(genuine, { "content-digest": `sha-256=:${hashOf(body)}:` }) : genuine;
      expect(await isAccepted({ ...mangle(request, changes), body })).toBe(false);
    },
  );
});

it("accepts mangled headers only if everything signed still has its value", async () => {
  await holds(edits, async (changes) => {
    const request = mangle(rfc9421, changes);
    if (!(await isAccepted(request))) return;
    for (const name of ["content-type", "ucp-agent", "content-digest"]) {
      expect(request.headers[name].trim()).toBe(rfc9421.headers[name]);
    }
    expect(await verifyWebhook(request)).toEqual(await verifyWebhook(rfc9421));
  });
});

it("gives a short, printable, coded refusal for headers of any text", async () => {
  const text = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.array(fc.constantFrom(...SYNTAX)).map((parts) => parts.join("")),
  );
  const names = ["signature", "signature-input", "content-digest", "request-signature", "x-shopify-hmac-sha256"];
  await holds(fc.dictionary(fc.constantFrom(...names), text), async (headers) => {
    expect(await isAccepted({ ...GENUINE[0], headers })).toBe(false);
  });
});

it("refuses long runs of the characters that make patterns backtrack", async () => {
  for (const run of ['"', '\\"', '"\\', "(", ",", " ", "a"]) {
    const input = `sig1=(${run.repeat(8000)}`;
    expect(await isAccepted(withHeaders(rfc9421, { "signature-input": input }))).toBe(false);
  }
});
