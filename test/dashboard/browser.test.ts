import { text } from "node:stream/consumers";
import { newOrder, withAdjustment, withEvent } from "@waybill/cli";
import type { Browser, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import type { Json } from "../support/client.ts";
import { eventually, type Pipeline, startPipeline } from "../support/pipeline.ts";
import { loadAxe } from "./axe.fixture.ts";
import { chromiumPath, launchChromium, signInWith } from "./chromium.fixture.ts";
import { exampleHosts, openShop, orderBook, type Shop } from "./shops.fixture.ts";

const HOSTILE = `"'><img src=x onerror=alert(1)><script>alert(2)</script>`;
const LOOKS = [
  ["light", 1280],
  ["dark", 390],
] as const;

// Vitest holds back the console of a file that passes.
if (!chromiumPath) process.stderr.write("Chromium is not on PATH, so the dashboard's browser tests are skipped.\n");

describe.skipIf(!chromiumPath)("in Chromium", () => {
  let p: Pipeline, browser: Browser, page: Page, shop: Shop, delivery: Json, subscription: Json;
  const incidents = [];

  const open = (path) => page.goto(p.dashboard + path);
  const press = (name) => page.getByRole("button", { name, exact: true }).first().click();
  const follow = (name) => page.getByRole("link", { name }).first().click();
  const see = (words) => page.locator("main").getByText(words).filter({ visible: true }).first().waitFor();

  beforeAll(async () => {
    p = await startPipeline({ outbound: exampleHosts, settings: { WAYBILL_RETRY_SCHEDULE: "0" } });
    shop = await openShop(p, "tea.example");
    subscription = await p.api("POST", "/subscriptions", {
      channel: "webhook",
      url: "https://agent.example/hooks/500",
      types: ["order.created"],
      description: HOSTILE,
    });
    let order = newOrder({
      id: `1042${HOSTILE}`,
      label: HOSTILE,
      currency: "KWD",
      checkoutId: "checkout-1?key=5ecret0f7hereceipt",
      products: [
        { title: HOSTILE, price: 1250, quantity: 2 },
        { title: "W".repeat(5000), price: 0 },
      ],
      destination: { street_address: HOSTILE, address_locality: "Kuwait City" },
    });
    order = withEvent(order, {
      type: "shipped",
      carrier: HOSTILE,
      description: HOSTILE,
      tracking_number: "1Z999",
      tracking_url: "javascript:alert(3)",
    });
    order = withAdjustment(order, { type: HOSTILE, amount: -500, description: HOSTILE });
    delivery = await shop.deliver({ ...order, permalink_url: "javascript:alert(4)" }, { id: HOSTILE });
    await (await openShop(p, "stranger.example", null)).send(newOrder());

    browser = await launchChromium();
    page = await (await browser.newContext()).newPage();
    page.setDefaultTimeout(20_000);
    page.on("dialog", (dialog) => incidents.push(dialog.message()) && dialog.dismiss());
    page.on("pageerror", (error) => incidents.push(error.message));
    page.on("console", (message) => /Content Security Policy/.test(message.text()) && incidents.push(message.text()));
    page.on("request", (request) => request.url().startsWith(p.dashboard) || incidents.push(request.url()));
  });
  afterEach(() => expect(incidents.splice(0)).toEqual([]));
  afterAll(async () => {
    await browser?.close();
    await p?.stop();
  });

  test("signing in takes the right token, and leads to the page that was asked for", async () => {
    await open("/orders");
    await page.getByLabel("Token").fill("wrong");
    await press("Sign in");
    await see("not the admin token, the read token or an active named token");
    await signInWith(page, p.adminToken);
    expect(await page.title()).toBe("Orders · Waybill");
  });

  test("an order is found by keyboard, and its merchant's text stays text", async () => {
    await open("/orders");
    await page.keyboard.press("/");
    await page.keyboard.type("1z 999\n");
    await page.waitForURL(/q=1z/);
    await page.locator("tbody a").press("Enter");
    await see("Timeline");
    expect(await page.locator("h1").textContent()).toBe(HOSTILE);
    const story = await page.locator("main").textContent();
    for (const part of [/KWD\s2\.500/, /-KWD\s0\.500/, /Kuwait City/, /fulfillment\.shipped/])
      expect(story).toMatch(part);
    expect(story).not.toContain("5ecret");
    expect(await page.locator("main img, main script, a[href^=javascript]").count()).toBe(0);
  });

  test("a filter that cannot be read is explained, with the navigation still there", async () => {
    await open("/orders");
    await page.getByLabel("Merchant domain").fill("tea shop");
    await press("Filter");
    await see("merchant: must be a domain");
    await page.getByRole("navigation").getByRole("link", { name: "Orders" }).click();
    await see("The current state of every order");
  });

  test("a filter that a list lacks is refused by name, and so is one with two values", async () => {
    for (const list of ["orders", "deliveries", "notifications", "merchants", "refusals", "subscriptions", "audit"]) {
      expect((await open(`/${list}?carrier=dhl`)).status(), list).toBe(400);
      await see("carrier: does not apply to this list");
    }
    await open("/notifications?state=failed&state=pending");
    await see("state: can be given only once");
    expect((await open("/orders?_=1")).status()).toBe(200);
  });

  test("a time range is kept by the form, in UTC", async () => {
    await open("/orders?since=2020-01-01T02:00:30%2B02:00");
    expect(await page.locator("tbody tr").count()).toBe(1);
    await page.getByLabel("until").fill("2020-06-01T00:00");
    await press("Filter");
    await see("No orders match");
    expect(await page.getByLabel("First seen since").inputValue()).toBe("2020-01-01T00:00:30");
  });

  test("an order's notifications are folded under their changes", async () => {
    await open(`/orders/${delivery.order_key}`);
    const change = page.locator(".changes > li", { hasText: "order.created" });
    const subscriber = change.locator(`a[href$="${subscription.id}"]`);
    expect(await subscriber.isVisible()).toBe(false);
    await change.locator("summary").first().click();
    expect(await subscriber.isVisible()).toBe(true);
    expect(await page.locator(".changes > li").count()).toBe(3);
    expect(await page.locator(".changes > li > details").count()).toBe(1);
  });

  test("on a phone, each list still says which order a row is about", async () => {
    const size = page.viewportSize();
    await page.setViewportSize({ width: 390, height: 800 });
    for (const path of ["/orders", "/deliveries", "/notifications", `/subscriptions/${subscription.id}`]) {
      await open(path);
      const box = await page.locator(`tbody a[href="/orders/${delivery.order_key}"]`).boundingBox();
      expect(box.x + box.width, path).toBeLessThan(390);
    }
    await page.setViewportSize(size);
  });

  test("on a phone, the merchant and subscription lists fit, and give one state for each row", async () => {
    const size = page.viewportSize();
    await page.setViewportSize({ width: 390, height: 800 });
    await eventually(async () =>
      expect((await p.api("GET", `/subscriptions/${subscription.id}`)).failing_since).toBeTruthy(),
    );
    await open("/subscriptions");
    const row = page.locator("tr", { has: page.locator(`a[href$="${subscription.id}"]`) });
    expect(await row.locator(".badge").allTextContents()).toEqual(["Failing"]);
    for (const path of ["/subscriptions", "/merchants"]) {
      await open(path);
      const overflow = await page.locator(".scroll").evaluate((list) => list.scrollWidth - list.clientWidth);
      expect(overflow, path).toBe(0);
    }
    await page.setViewportSize(size);
  });

  test("a failed notification is reached from the overview and retried", async () => {
    await eventually(async () => expect((await p.api("GET", "/notifications?state=failed")).data).toHaveLength(1));
    await p.api("PATCH", `/subscriptions/${subscription.id}`, { url: "https://agent.example/hooks/200" });
    await open("/");
    await follow("Retry: notifications out of retries");
    await page.getByText("2 tries").click();
    await see("<b>noted</b>");
    await press("Retry");
    await see("queued to be sent again");
    await eventually(async () => expect((await p.api("GET", "/notifications?state=delivered")).data).toHaveLength(1));
  });

  test("a failed delivery is replayed, and its order appears", async () => {
    const careful = await openShop(p, "careful.example", { orders: "registered" });
    const { id } = await careful.deliver(newOrder({ id: "77" }));
    // A stored body whose order was never written, which is what a dead letter leaves.
    await p.db.batch([
      p.db.prepare("UPDATE deliveries SET outcome = 'failed' WHERE id = ?").bind(id),
      p.db.prepare("UPDATE merchants SET orders = 'any' WHERE profile = ?").bind(careful.profile),
    ]);
    await open("/");
    await follow("Replay: deliveries that failed");
    await follow(id.slice(-8));
    await press("Replay");
    await see("Replayed: applied, with 1 new change.");
    await follow(/^77$/);
    await see("Cast iron teapot");
  });

  test("a held delivery is released by registering it, and others are replayed in bulk", async () => {
    const strict = await openShop(p, "strict.example", { orders: "registered" });
    const { id } = await strict.deliver(newOrder());
    await open("/deliveries?outcome=held");
    await press("Replay all held");
    await see("Replaying 1 delivery.");
    await page.getByLabel(`Select ${id}`).check();
    await press("Replay selected");
    await see("Replaying 1 delivery.");
    await open(`/deliveries/${id}`);
    await page.getByLabel("Reference").fill("buyer-9");
    await press("Register this order as ours");
    await eventually(async () => expect((await p.api("GET", "/orders?reference=buyer-9")).data).toHaveLength(1));
  });

  test("a query is run, charted, saved and exported", async () => {
    await open("/query");
    await page.getByLabel("SQL").fill("DELETE FROM orders");
    await press("Run");
    await see("Only one read-only statement");
    await page.getByLabel("SQL").fill("SELECT label, -total AS owed FROM orders WHERE currency = 'KWD'");
    await page.getByLabel("Chart", { exact: true }).selectOption("bar");
    await page.getByLabel("SQL").press("Control+Enter");
    await see("1 row,");
    expect(await page.locator("tbody td").allTextContents()).toEqual([HOSTILE, "-2500"]);
    expect(await page.locator(".chart rect title").textContent()).toBe(`${HOSTILE} · owed: -2,500`);
    await page.getByLabel("Name to save as").fill("Dinars");
    await press("Save");
    await see("Saved.");
    const [download] = await Promise.all([page.waitForEvent("download"), press("Export CSV")]);
    expect(await text(await download.createReadStream())).toMatch(/^label,owed\r\n.*,-2500\r\n$/);
    await press("Delete Dinars");
    await see("The query has been deleted.");
  });

  test("a merchant is added, edited, asked for its keys and blocked", async () => {
    await open("/merchants");
    await page.getByLabel("Domain or profile URL").fill("not a domain");
    await press("Add merchant");
    await page.getByRole("alert").waitFor();
    expect(await page.getByLabel("Domain or profile URL").inputValue()).toBe("not a domain");
    await page.getByLabel("Domain or profile URL").fill("new.example");
    await press("Add merchant");
    await follow("Fetch the keys now");
    await see(shop.kid);
    await page.getByLabel("Aliases").fill("www.new.example");
    await page.getByLabel("Webhooks an hour").fill("0");
    await press("Save");
    await see("Saved.");
    await press("Block…");
    await press("Block");
    await see("The merchant is blocked.");
    expect(await p.api("GET", "/merchants/www.new.example")).toMatchObject({ blocked: true, hourly_limit: 0 });
  });

  test("a refusal says whether its sender was asked to try again, unless it was stored without a status", async () => {
    const add = "INSERT INTO refusals (merchant, code, count, samples, last_at) VALUES ('', ?, 1, ?, ?)";
    const at = Date.now();
    const refusals = { key_unchecked: 503, payload_too_large: 413, profile_unreachable: undefined };
    for (const [code, status] of Object.entries(refusals)) {
      await p.db
        .prepare(add)
        .bind(code, JSON.stringify([{ at, status, content: "No." }]), at)
        .run();
    }
    await open("/refusals");
    const textOf = (code) => page.getByRole("listitem").filter({ hasText: code }).innerText();
    expect(await textOf("key_unchecked")).toContain("503, which asks the sender to try again");
    expect(await textOf("payload_too_large")).toContain("413, which most senders take as final");
    expect(await textOf("profile_unreachable")).not.toContain("answered");
  });

  test("a subscription is created, tested, replayed, rotated, paused and deleted", async () => {
    await open("/subscriptions");
    await page.getByLabel("Destination").fill("https://agent.example/hooks/200");
    await page.getByLabel("Changes").fill("adjustment.*, order.craeted");
    await page.getByLabel("Headers").fill("X-Api-Key: gateway-key");
    await press("Create subscription");
    await see('The nearest is "order.created"');
    await see("x-api-key");
    expect(await page.content()).not.toContain("gateway-key");
    const secret = await page.locator(".notice pre").textContent();
    expect(secret).toMatch(/^whsec_/);
    await page.reload();
    expect(await page.content()).not.toContain(secret);
    for (const [buttons, result] of [
      [["Send a test…", "Send a test"], "The test arrived. HTTP 200"],
      [["Replay…", "Replay"], "Queued 1 notification."],
      [["Rotate secret…", "Rotate secret"], "whsec_"],
      [["Pause"], "Paused."],
      [["Resume"], "Resumed."],
      [["Delete…", "Delete"], "The subscription has been deleted."],
    ]) {
      for (const button of buttons) await press(button);
      await see(result);
    }
    expect((await p.api("GET", "/subscriptions")).data).toHaveLength(1);
  });

  test("the form gives Slack milestones at one a second, unless it is told otherwise", async () => {
    await open("/subscriptions");
    await page.getByLabel("Channel").selectOption("slack");
    await page.getByLabel("Destination").fill("https://agent.example/hooks/200");
    await press("Create subscription");
    const path = new URL(page.url()).pathname;
    expect(await p.api("GET", path)).toMatchObject({ milestones: true, rate_limit: 1, max_concurrency: 100 });
    await page.getByLabel("Send", { exact: true }).selectOption("all");
    await page.getByLabel("Most at once").fill("3");
    await press("Save");
    expect(await p.api("GET", path)).toMatchObject({ milestones: false, max_concurrency: 3 });
    await p.api("DELETE", path);
  });

  test("a disabled subscription says why, and says once that nothing is lost", async () => {
    const gone = { channel: "webhook", url: "https://agent.example/hooks/410", merchant: "gone.example" };
    const goneShop = await openShop(p, gone.merchant);
    const { id } = await p.api("POST", "/subscriptions", gone);
    await goneShop.deliver(newOrder());
    await eventually(async () => expect((await p.api("GET", `/subscriptions/${id}`)).state).toBe("disabled"));
    await open(`/subscriptions/${id}`);
    const notice = await page.locator(".notice").textContent();
    expect(notice).toContain("410");
    expect(notice.match(/resumed/g)).toHaveLength(1);
    await p.api("DELETE", `/subscriptions/${id}`);
  });

  test("the barest order has a page, and the largest has one of bounded size", async () => {
    const bare = await shop.deliver({
      id: 5,
      totals: [{ type: "total", amount: 900 }],
      line_items: [{ id: "a", item: { title: "half \ud800 a pair" } }],
      fulfillment: { events: [{ type: "__proto__", occurred_at: "last Tuesday" }] },
    });
    await open(`/orders/${bare.order_key}`);
    await see("900 (minor units, currency not given)");

    const largest = newOrder({
      products: Array.from({ length: 10_000 }, (_, n) => ({ title: `Item ${n}`, price: 1 })),
    });
    largest.fulfillment.events = Array.from({ length: 10_000 }, (_, n) => ({
      id: `e${n}`,
      type: "in_transit",
      line_items: [{ id: "line-1" }],
    }));
    const { id, order_key } = await shop.deliver(largest);
    expect((await (await open(`/orders/${order_key}`)).body()).length).toBeLessThan(200_000);
    for (const words of ["9,800 more items not shown", "9,800 earlier events not shown", "9,989 more changes"])
      await see(words);
    await open(`/deliveries/${id}`);
    await see("The download has all of it.");
  });

  test("an order is refreshed, then erased", async () => {
    const order = newOrder({ id: "9" });
    const { order_key } = await shop.deliver(order);
    orderBook.set("https://tea.example/ucp/orders/9", withEvent(order, { type: "out_for_delivery" }));
    await open(`/orders/${order_key}`);
    await press("Refresh from merchant");
    await see("Out for delivery");
    await press("Erase…");
    await press("Erase");
    await see("The order has been erased.");
    expect((await p.request("GET", `/orders/${order_key}`)).status).toBe(404);
  });

  test("no page has a serious accessibility fault or scrolls sideways: light and wide, or dark on a phone", async () => {
    for (const path of [
      "/sign-in",
      "/",
      "/orders",
      `/orders/${delivery.order_key}`,
      "/deliveries",
      `/deliveries/${delivery.id}`,
      "/notifications",
      "/merchants",
      `/merchants/${shop.domain}`,
      "/refusals",
      "/subscriptions",
      `/subscriptions/${subscription.id}`,
      "/query?starter=Orders+by+status",
      "/tokens",
      "/audit",
    ]) {
      expect((await open(path)).status(), path).toBe(200);
      const findSeriousFaults = await loadAxe(page);
      for (const [colorScheme, width] of LOOKS) {
        await page.emulateMedia({ colorScheme });
        await page.setViewportSize({ width, height: 800 });
        const where = `${path}, ${colorScheme}`;
        expect.soft(await findSeriousFaults(), where).toEqual([]);
        expect.soft(await page.evaluate("document.documentElement.scrollWidth"), where).toBeLessThanOrEqual(width);
      }
      expect(await page.locator("main script, img[src=x]").count(), path).toBe(0);
    }
  });
});
