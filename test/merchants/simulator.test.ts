import { lifecycles, newOrder } from "@waybill/cli";
import { expect, test } from "vitest";
import { startScene } from "./scene.fixture.ts";

const { pipeline, shop, addMerchant, deliver } = await startScene();

test.each(lifecycles)("the lifecycle $name is accepted as $scheme and ends as $endsAs", async (lifecycle) => {
  const { scheme, endsAs } = lifecycle;
  const merchant = scheme === "shopify" ? shop : await addMerchant({ scheme });
  const deliveries = [];
  for (const snapshot of lifecycle.snapshots()) deliveries.push(await deliver(merchant, snapshot));
  expect(new Set(deliveries.map(({ outcome }) => outcome))).toEqual(new Set(["applied"]));
  expect((await pipeline.api("GET", `/orders/${deliveries[0].order_key}`)).status).toBe(endsAs);
});

test("after a rotation the profile lists both keys, and after a retirement only the new one", async () => {
  const merchant = await addMerchant({ curve: "Ed25519", path: "/shops/tea" });
  const published = async () => (await (await fetch(merchant.profile)).json()).signing_keys.map(({ kid }) => kid);
  const first = merchant.key;
  const second = await merchant.rotateKey();
  expect(await published()).toEqual([second.kid, first.kid]);

  const third = await merchant.rotateKey({ retire: true });
  expect(await published()).toEqual([third.kid]);
  expect((await merchant.send(pipeline.webhookUrl, newOrder())).status).toBe(200);
  expect((await merchant.send(pipeline.webhookUrl, newOrder(), { key: first })).text).toContain("key_not_found");
});
