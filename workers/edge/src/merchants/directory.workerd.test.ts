import { describe, expect, it } from "vitest";
import { addMerchant, HOUR, newProfileUrl, SECOND, shopifyRequest, startEdge, withHeaders } from "../edge.fixture.ts";

const TRY_AGAIN = "503 unavailable";
const UNKNOWN = "403 profile_not_trusted";

/** Sends `count` requests, 50 at a time, as the edge's clock moves on by a millisecond each. */
async function flood(edge, count, requestAt) {
  const answers = {};
  for (let sent = 0; sent < count; sent += 50) {
    edge.time += 50;
    const batch = Array.from({ length: 50 }, (_, index) => edge.answer(requestAt(sent + index)));
    for (const answer of await Promise.all(batch)) answers[answer] = (answers[answer] ?? 0) + 1;
  }
  return answers;
}

const madeUp = (request) => () => withHeaders(request, { "ucp-agent": `profile="${newProfileUrl()}"` });

it("makes one lookup and one fetch for twenty cold requests, and none once warm", async () => {
  const edge = startEdge();
  const request = await (await edge.merchant()).sign();
  const answers = await Promise.all(Array.from({ length: 20 }, () => edge.answer(request)));
  expect(answers).toEqual(Array(20).fill("200"));
  expect(await edge.answer(request)).toBe("200");
  expect(edge.calls).toEqual({ d1: 1, fetch: 1, send: 21 });
});

it("serves any number of new merchants at once, and still tells an unknown one 403", async () => {
  const edge = startEdge();
  for (let count = 0; count < 160; count++) expect(await edge.answer((await edge.merchant()).sign())).toBe("200");
  expect(await edge.answer((await edge.merchant({ settings: null })).sign())).toBe(UNKNOWN);
});

it("notices within 5 s that a refused merchant was added, and within 60 s that it was blocked", async () => {
  const edge = startEdge();
  const merchant = await edge.merchant({ settings: null });
  expect(await edge.answer(merchant.sign())).toBe(UNKNOWN);
  await addMerchant(merchant.profile);
  edge.time += 4 * SECOND;
  expect(await edge.answer(merchant.sign())).toBe("200");
  await addMerchant(merchant.profile, { blocked: true });
  edge.time += 59 * SECOND;
  expect(await edge.answer(merchant.sign())).toBe(UNKNOWN);
});

describe("with D1 down", () => {
  it("a warm edge acknowledges its merchants and shops for 24 hours", async () => {
    const edge = startEdge();
    const requests = [await (await edge.merchant()).sign(), await shopifyRequest()];
    const answers = () => Promise.all(requests.map(edge.answer));
    expect(await answers()).toEqual(["200", "200"]);
    edge.down.d1 = true;
    edge.time += 23 * HOUR;
    expect(await answers()).toEqual(["200", "200"]);
    const before = edge.calls.d1;
    expect(await answers()).toEqual(["200", "200"]);
    expect(edge.calls.d1).toBe(before);
    edge.time += HOUR;
    expect(await answers()).toEqual([TRY_AGAIN, TRY_AGAIN]);
  });

  it("a cold edge answers 503, never 403, and recovers with D1", async () => {
    const edge = startEdge();
    const [known, unknown] = [await edge.merchant(), await edge.merchant({ settings: null })];
    const requests = [await known.sign(), await unknown.sign(), await shopifyRequest()];
    edge.down.d1 = true;
    expect(await Promise.all(requests.map(edge.answer))).toEqual([TRY_AGAIN, TRY_AGAIN, TRY_AGAIN]);
    edge.down.d1 = false;
    expect(await Promise.all(requests.map(edge.answer))).toEqual(["200", UNKNOWN, "200"]);
  });

  it("a warm edge does not wait for a D1 that never answers", async () => {
    const edge = startEdge();
    const request = await (await edge.merchant()).sign();
    await edge.answer(request);
    edge.down.d1 = "hung";
    edge.time += HOUR;
    expect(await edge.answer(request)).toBe("200");
  });

  it("a flood does not keep knocking on it", async () => {
    const edge = startEdge();
    const request = await (await edge.merchant()).sign();
    edge.down.d1 = true;
    expect(await flood(edge, 1000, madeUp(request))).toEqual({ [TRY_AGAIN]: 1000 });
    expect(edge.calls.d1).toBeLessThan(170);
  });
});

describe("unauthenticated traffic is cheap", () => {
  it("10,000 made-up merchants cost under 250 D1 calls, while known merchants are served", async () => {
    const edge = startEdge();
    const [warm, neverSeen] = [await edge.merchant(), await edge.merchant()];
    const request = await warm.sign();
    expect(await edge.answer(request)).toBe("200");
    const genuine = { 5025: request, 7025: await neverSeen.sign(), 9025: await shopifyRequest() };

    const answers = await flood(edge, 10_050, (index) => genuine[index] ?? madeUp(request)());
    expect(Object.keys(answers).sort()).toEqual(["200", UNKNOWN, TRY_AGAIN]);
    expect(answers[200]).toBe(3);

    const fromElsewhere = async (merchant) => withHeaders(await merchant.sign(), { "cf-connecting-ip": "192.0.2.7" });
    expect(await edge.answer(fromElsewhere(await edge.merchant()))).toBe("200");
    expect(await edge.answer(fromElsewhere(await edge.merchant({ settings: null })))).toBe(UNKNOWN);

    await edge.settle();
    expect(edge.calls).toMatchObject({ fetch: 3, send: 5 });
    expect(edge.calls.d1).toBeLessThan(250);
  });

  it("10,000 made-up key ids cost one more fetch, while the merchant is served", async () => {
    const edge = startEdge();
    const merchant = await edge.merchant();
    const request = await merchant.sign();
    expect(await edge.answer(request)).toBe("200");
    const input = (index) => request.headers["signature-input"].replace(merchant.key.kid, `made-up-${index}`);

    const answers = await flood(edge, 10_050, (index) =>
      index % 201 === 0 ? request : withHeaders(request, { "signature-input": input(index) }),
    );
    await edge.settle();
    expect(answers).toEqual({ 200: 50, "401 key_not_found": 10_000 });
    expect(edge.calls).toMatchObject({ fetch: 2, send: 51 });
    expect(edge.calls.d1).toBeLessThan(60);
  });

  it("a flood from ever new addresses costs no more, and a merchant added during it works within a second", async () => {
    const edge = startEdge();
    const request = await (await edge.merchant()).sign();
    const scattered = (index) => withHeaders(madeUp(request)(), { "cf-connecting-ip": `2001:db8::${index}` });
    await flood(edge, 1000, scattered);
    expect(edge.calls.d1).toBeLessThan(170);
    const added = await (await edge.merchant()).sign();
    const answers = await flood(edge, 1050, (index) => (index === 1049 ? added : scattered(1000 + index)));
    expect(answers[200]).toBe(1);
  });

  it("one unknown merchant that keeps calling gets 403 every time", async () => {
    const edge = startEdge();
    const request = await (await edge.merchant({ settings: null })).sign();
    expect(await flood(edge, 1000, () => request)).toEqual({ [UNKNOWN]: 1000 });
    expect(edge.calls.d1).toBeLessThan(20);
  });
});
