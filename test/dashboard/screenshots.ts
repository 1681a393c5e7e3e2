// Pictures every page with made-up data, in light, dark and at a phone's width: node test/dashboard/screenshots.ts FOLDER

import { join } from "node:path";
import { lifecycles, newOrder } from "@waybill/cli";
import { HOUR_MS } from "@waybill/contracts";
import { eventually, startPipeline } from "../support/pipeline.ts";
import { launchChromium, signInWith } from "./chromium.fixture.ts";
import { exampleHosts, openShop } from "./shops.fixture.ts";

const SHOPIFY = { shop: "harbour-tea.myshopify.com", secret: "made-up" };
const VIEWS = {
  light: { colorScheme: "light", viewport: { width: 1280, height: 860 } },
  dark: { colorScheme: "dark", viewport: { width: 1280, height: 860 } },
  phone: { colorScheme: "light", viewport: { width: 390, height: 800 } },
  "dark-phone": { colorScheme: "dark", viewport: { width: 390, height: 800 } },
} as const;

const folder = process.argv[2];
if (!folder) throw new Error("Name a folder for the pictures.");
const settings = { SHOPIFY_CLIENT_SECRET: SHOPIFY.secret, WAYBILL_RETRY_SCHEDULE: "0.1" };
const pipeline = await startPipeline({ settings, outbound: exampleHosts });
const browser = await launchChromium();
try {
  await picture("empty", { overview: "/", orders: "/orders", subscriptions: "/subscriptions" }, ["light"]);
  const pages = await fill();
  await picture("full", pages, ["light", "dark", "phone", "dark-phone"]);
} finally {
  await browser.close();
  await pipeline.stop();
}

async function picture(set: string, pages: Record<string, string>, views: Array<keyof typeof VIEWS>): Promise<void> {
  for (const view of views) {
    const page = await browser.newPage(VIEWS[view]);
    await page.goto(pipeline.dashboard);
    await page.screenshot({ path: join(folder ?? "", `${view}-sign-in.png`) });
    await signInWith(page, pipeline.adminToken);
    for (const [name, path] of Object.entries(pages)) {
      await page.goto(pipeline.dashboard + path);
      if (name === "returned") await page.locator(".changes summary").first().click();
      await page.screenshot({ path: join(folder ?? "", `${view}-${set}-${name}.png`), fullPage: true });
    }
  }
}

async function fill(): Promise<Record<string, string>> {
  const subscribe = (description: string, status: number, types?: string[]): Promise<{ id: string }> =>
    pipeline.api("POST", "/subscriptions", {
      channel: "webhook",
      url: `https://agent.example/hooks/${status}`,
      description,
      types,
    });
  await subscribe("Shopping agent", 200);
  const failing = await subscribe("Finance ledger", 500, ["adjustment.*"]);
  await subscribe("Order history", 202);
  const [outfitters, books, cycles] = await Promise.all([
    openShop(pipeline, "ridge-outfitters.example"),
    openShop(pipeline, "paper-lantern.example"),
    openShop(pipeline, "dockside-cycles.example", { orders: "registered" }),
  ]);
  await (await openShop(pipeline, "stranger.example", null)).send(newOrder());
  await outfitters.send(newOrder(), { components: ["@method"] });

  let longest = { steps: 0, key: "", id: "" };
  let returned = "";
  for (const [index, { name, scheme, snapshots }] of lifecycles.entries()) {
    const shop = scheme === "jws" ? books : outfitters;
    const story = snapshots();
    await pipeline.api("POST", "/registrations", {
      merchant: scheme === "shopify" ? SHOPIFY.shop : shop.domain,
      order_id: story[0]?.id,
      reference: `buyer-${311 + index * 17}`,
    });
    const components = ["@method", "@authority", "@path", "content-digest"];
    for (const order of [...story, story[0] ?? {}]) {
      const { id, order_key, outcome } = await shop.deliver(order, { scheme, components, ...SHOPIFY });
      if (story.length >= longest.steps && outcome === "applied") longest = { steps: story.length, key: order_key, id };
      if (name.includes("goes back")) returned = order_key;
    }
  }
  const held = await cycles.deliver(newOrder({ id: "88213" }));
  const invalid = await books.deliver({ ...newOrder(), totals: [{ type: "total", amount: 12.5 }] });
  const troubled = await openShop(pipeline, "copper-kettle.example", { name: "Copper Kettle" });
  for (let count = 0; count < 2; count++) await troubled.deliver(newOrder());
  for (let count = 0; count < 8; count++) await troubled.send(newOrder(), { components: ["@method"] });
  await eventually(async () => {
    const { health } = await pipeline.api("GET", `/merchants/${troubled.domain}`);
    if (health.state !== "failing") throw new Error("The refusals are not counted yet.");
  });
  const failed = await eventually(async () => (await pipeline.api("GET", "/notifications?state=failed")).data[0].id);
  await addPastHours();
  await pipeline.api("POST", "/tokens", { name: "Checkout service", scopes: ["register"] });
  await pipeline.api("POST", "/tokens", { name: "Assistant", scopes: ["orders"], reference: "buyer-311" });
  const old = await pipeline.api("POST", "/tokens", { name: "Old laptop", scopes: ["admin"] });
  await pipeline.api("DELETE", `/tokens/${old.id}`);

  return {
    overview: "/",
    orders: "/orders",
    order: `/orders/${longest.key}`,
    returned: `/orders/${returned}`,
    deliveries: "/deliveries?limit=15",
    applied: `/deliveries/${longest.id}`,
    held: `/deliveries/${held.id}`,
    invalid: `/deliveries/${invalid.id}`,
    notifications: "/notifications?limit=15",
    notification: `/notifications/${failed}`,
    merchants: "/merchants",
    troubled: `/merchants/${troubled.domain}`,
    merchant: `/merchants/${outfitters.domain}?keys=fetch`,
    refusals: "/refusals",
    subscriptions: "/subscriptions",
    subscription: `/subscriptions/${failing.id}`,
    query: "/query?starter=Time+to+delivery+by+carrier",
    tokens: "/tokens",
    audit: "/audit",
    missing: "/orders/ord_0",
  };
}

/** A day of made-up rollups, since the deliveries above all fall in one hour. */
async function addPastHours(): Promise<void> {
  const insert = pipeline.db.prepare("INSERT OR IGNORE INTO activity VALUES (?, ?, ?, ?, ?, ?)");
  const rows = Array.from({ length: 23 }, (_, index) => {
    const hour = (Math.floor(Date.now() / HOUR_MS) - index - 1) * HOUR_MS;
    const load = 95 - 50 * Math.cos(index / 3.7) + ((index * 37) % 23);
    const shares = {
      delivery: { applied: 1, unchanged: 0.08, stale: 0.04, duplicate: 0.1 },
      attempt: { delivered: 1.4, retried: index === 7 || index === 8 ? 0.4 : 0.02 },
    };
    return Object.entries(shares).flatMap(([kind, outcomes]) =>
      Object.entries(outcomes).map(([outcome, share]) => {
        const count = Math.round(load * share);
        return insert.bind(hour, kind, outcome, count, count * Math.round(480 + load), 950 + ((index * 173) % 520));
      }),
    );
  });
  await pipeline.db.batch(rows.flat());
}
