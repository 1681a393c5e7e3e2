import { generateSigningKey, publicJwkOf } from "@waybill/signatures";
import { describe, expect, it } from "vitest";
import { HOUR, SECOND, startEdge } from "../edge.fixture.ts";

async function warmEdge(options) {
  const edge = startEdge();
  const merchant = await edge.merchant(options);
  expect(await edge.answer(merchant.sign())).toBe("200");
  return { edge, merchant };
}

async function rotate(merchant) {
  const old = merchant.key;
  merchant.key = await generateSigningKey();
  merchant.published = [publicJwkOf(merchant.key)];
  return old;
}

describe("rotation", () => {
  it("takes a new key at once, for concurrent requests too, and drops the old one", async () => {
    const { edge, merchant } = await warmEdge();
    const old = await rotate(merchant);
    const request = await merchant.sign();
    expect(await Promise.all(Array.from({ length: 10 }, () => edge.answer(request)))).toEqual(Array(10).fill("200"));
    expect(await edge.answer(merchant.sign({ key: old }))).toBe("401 key_not_found");
    expect(edge.calls.fetch).toBe(2);
  });

  it("forces a fetch at most once a minute", async () => {
    const { edge, merchant } = await warmEdge();
    await rotate(merchant);
    expect(await edge.answer(merchant.sign())).toBe("200");
    await rotate(merchant);
    edge.time += 59 * SECOND;
    expect(await edge.answer(merchant.sign())).toBe("401 key_not_found");
    edge.time += SECOND;
    expect(await edge.answer(merchant.sign())).toBe("200");
  });

  it.each([
    [0, 60],
    [600, 600],
  ])("with max-age=%i, keeps a withdrawn key for %i s", async (maxAge, seconds) => {
    const { edge, merchant } = await warmEdge({ maxAge });
    merchant.published = [];
    edge.time += (seconds - 1) * SECOND;
    expect(await edge.answer(merchant.sign())).toBe("200");
    edge.time += SECOND;
    expect(await edge.answer(merchant.sign())).toBe("401 key_not_found");
    expect(edge.calls.fetch).toBe(2);
  });

  it("says why a listed key was skipped", async () => {
    const edge = startEdge();
    const merchant = await edge.merchant();
    merchant.published[0].use = "enc";
    const answer = await edge.post(await merchant.sign());
    expect(answer).toMatchObject({ code: "key_not_found", content: expect.stringContaining('its use is "enc"') });
  });
});

describe("with the profile host down", () => {
  it("cached keys work for 24 hours", async () => {
    const { edge, merchant } = await warmEdge();
    merchant.isDown = true;
    edge.time += 23 * HOUR;
    for (let count = 0; count < 5; count++) expect(await edge.answer(merchant.sign())).toBe("200");
    expect(edge.calls.fetch).toBe(2);
    edge.time += HOUR;
    expect(await edge.answer(merchant.sign())).toBe("424 profile_unreachable");
  });

  it("an unknown key gets 424, since it may be in the profile", async () => {
    const { edge, merchant } = await warmEdge();
    const old = await rotate(merchant);
    merchant.isDown = true;
    expect(await edge.answer(merchant.sign())).toBe("424 profile_unreachable");
    expect(await edge.answer(merchant.sign({ key: old }))).toBe("200");
    merchant.isDown = false;
    edge.time += 60 * SECOND;
    expect(await edge.answer(merchant.sign())).toBe("200");
  });

  it("a cold edge names the cause, leaves the host alone for a while, and recovers", async () => {
    const edge = startEdge();
    const merchant = await edge.merchant();
    const request = await merchant.sign();
    merchant.isDown = true;
    const answer = await edge.post(request);
    expect(answer).toMatchObject({ status: 424, content: expect.stringContaining("HTTP 500") });
    for (let count = 0; count < 50; count++) await edge.answer(request);
    expect(edge.calls.fetch).toBe(1);
    merchant.isDown = false;
    edge.time += Number(answer.headers.get("retry-after")) * SECOND;
    expect(await edge.answer(request)).toBe("200");
  });
});
