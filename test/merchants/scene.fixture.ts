import { type MerchantOptions, type SimulatedMerchant, startMerchant } from "@waybill/cli";
import { afterAll, onTestFinished } from "vitest";
import { startPipeline } from "../support/pipeline.ts";

const HOP_HEADERS = ["host", "connection", "content-length", "transfer-encoding"];

/** A pipeline whose cron fires only on `tick()`, with one simulated shop behind every `myshopify.com` name. */
export async function startScene() {
  const shop = await startMerchant({ scheme: "shopify" });
  const { clientId, secret, tokenUrl } = shop.shopify;
  const hostsCalled: string[] = [];
  const pipeline = await startPipeline({
    cron: "manual",
    settings: { SHOPIFY_CLIENT_ID: clientId, SHOPIFY_CLIENT_SECRET: secret, SHOPIFY_TOKEN_URL: tokenUrl },
    async outbound(request) {
      const { host, pathname } = new URL(request.url);
      hostsCalled.push(host);
      if (!host.endsWith(".myshopify.com")) return undefined;
      const headers = [...request.headers].filter(([name]) => !HOP_HEADERS.includes(name));
      const body = (await request.text()) || null;
      return shop.fetch(shop.origin + pathname, { method: request.method, headers, body });
    },
  });
  afterAll(() => Promise.all([pipeline.stop(), shop.close()]));

  return {
    pipeline,
    shop,
    /** Every host beyond loopback that the Workers have tried. */
    hostsCalled,

    /** A merchant for this test alone, added with the settings that `describe` gives for it. */
    async addMerchant(options: MerchantOptions = {}, describe = (_merchant: SimulatedMerchant): object => ({})) {
      const merchant = await startMerchant(options);
      onTestFinished(merchant.close);
      await pipeline.api("POST", "/merchants", { profile: merchant.profile, ...describe(merchant) });
      return merchant;
    },

    async deliver(merchant: SimulatedMerchant, order: object, options?: Parameters<SimulatedMerchant["sign"]>[2]) {
      return pipeline.deliver(await merchant.sign(pipeline.webhookUrl, order, options));
    },

    async changeTypes(key: string): Promise<string[]> {
      const { data } = await pipeline.api("GET", `/changes?order=${key}`);
      return data.map(({ type }: { type: string }) => type);
    },
  };
}

/** The order and checkout calls that a merchant got, which is every request but those for its profile. */
export function callsTo(merchant: SimulatedMerchant) {
  return merchant.requests.filter(({ url }) => !url.endsWith("/.well-known/ucp"));
}
