import { describe, expect, test } from "vitest";
import { event, keyOf, MERCHANT, order, select, startConsumer } from "../consumer.fixture.ts";

const OTHER = "https://other.example/.well-known/ucp";
const SHOP = "https://linen.myshopify.com/.well-known/ucp";
const shipped = order({ events: [event(1, "shipped")] });
const outcomes = async () =>
  (await select("SELECT outcome FROM deliveries ORDER BY received_at")).map(({ outcome }) => outcome);

async function withRestrictedMerchant() {
  const consumer = await startConsumer();
  await consumer.run("saveMerchant", { profile: MERCHANT, orders: "registered" });
  return consumer;
}

describe("a registration", () => {
  test.each([
    { order_id: "501" },
    { checkout_id: "checkout-501?key=abc" },
    { checkout: { id: "c-9", order: { id: "501" } } },
  ])("by %j releases held deliveries in order", async (ids) => {
    const consumer = await withRestrictedMerchant();
    for (const body of [order(), order(), shipped])
      await consumer.deliver(body, { webhookId: body === shipped ? "b" : "a" });
    expect(await outcomes()).toEqual(["held", "held", "held"]);
    expect(await consumer.run("register", { merchant: "linen.example", ...ids, reference: "buyer-1" })).toMatchObject({
      released: 3,
    });
    expect(await outcomes()).toEqual(["applied", "duplicate", "applied"]);
    expect((await consumer.changes()).map(({ data }) => data.order.reference)).toEqual(["buyer-1", "buyer-1"]);
  });

  test("that commits while the delivery is being consumed is not missed", async () => {
    const consumer = await withRestrictedMerchant();
    consumer.beforeNextCommit(() =>
      consumer.run("register", { merchant: MERCHANT, checkout_id: "checkout-501", reference: "buyer-1" }),
    );
    expect((await consumer.deliver(order())).outcome).toBe("applied");
    expect((await consumer.order()).reference).toBe("buyer-1");
  });

  test("gives its reference to an order that is being updated at that moment", async () => {
    const consumer = await startConsumer();
    await consumer.deliver(order());
    consumer.beforeNextCommit(() =>
      consumer.run("register", { merchant: MERCHANT, order_id: "501", reference: "buyer-1" }),
    );
    await consumer.deliver(shipped);
    expect(await consumer.order()).toMatchObject({ reference: "buyer-1", status: "shipped" });
    expect(await select("SELECT order_key FROM order_terms WHERE term = 'buyer-1'")).toEqual([{ order_key: keyOf() }]);
  });

  test("whose release is interrupted is finished by the sweep", async () => {
    const consumer = await withRestrictedMerchant();
    await consumer.deliver(order());
    const isRelease = ({ method, statements }) => method === "all" && statements[0].sql.includes("SET replay_at");
    consumer.around = (call, proceed) => (isRelease(call) ? Promise.reject(new Error("D1 is down")) : proceed());
    await consumer.run("register", { merchant: MERCHANT, order_id: "501" });
    expect(await outcomes()).toEqual(["held"]);
    consumer.around = (_call, proceed) => proceed();
    await consumer.sweep();
    expect(await outcomes()).toEqual(["applied"]);
  });

  test("by checkout also covers the order's snapshots that name no checkout", async () => {
    const consumer = await withRestrictedMerchant();
    await consumer.run("register", { merchant: MERCHANT, checkout_id: "checkout-501" });
    await consumer.deliver({ ...shipped, checkout_id: null });
    await consumer.deliver(order());
    await consumer.sweep();
    expect(await consumer.changeTypes()).toEqual(["order.created", "fulfillment.shipped"]);
  });

  test.each(["before", "after"])(
    "of each order of one checkout, made %s they arrive, gives each its own reference",
    async (when) => {
      const consumer = await startConsumer();
      const deliver = () => Promise.all(["1", "2", "3"].map((id) => consumer.deliver(order({ id, checkout_id: "c" }))));
      if (when === "after") await deliver();
      await consumer.run("register", { merchant: MERCHANT, checkout_id: "c", reference: "checkout" });
      for (const id of ["1", "2"])
        await consumer.run("register", { merchant: MERCHANT, checkout_id: "c", order_id: id, reference: `r${id}` });
      if (when === "before") await deliver();
      expect(await select("SELECT reference FROM orders ORDER BY order_id")).toEqual(
        ["r1", "r2", "checkout"].map((reference) => ({ reference })),
      );
    },
  );

  test("in two steps reaches an order that names no checkout", async () => {
    const consumer = await startConsumer();
    await consumer.run("register", { merchant: MERCHANT, checkout_id: "c", reference: "buyer-1" });
    await consumer.run("register", { merchant: MERCHANT, checkout_id: "c", order_id: "501" });
    await consumer.deliver(order({ checkout_id: null }));
    expect((await consumer.order()).reference).toBe("buyer-1");
    await consumer.run("register", { merchant: MERCHANT, checkout_id: "c", reference: "buyer-2" });
    expect((await consumer.order()).reference).toBe("buyer-2");
  });

  test("for one merchant gives another's order of the same ids nothing", async () => {
    const consumer = await startConsumer();
    await consumer.deliver(order(), { signer: OTHER });
    await consumer.run("register", {
      merchant: MERCHANT,
      order_id: "501",
      checkout_id: "checkout-501",
      reference: "buyer-1",
    });
    await consumer.deliver(shipped, { signer: OTHER });
    expect(await select("SELECT merchant, reference, registered FROM orders")).toEqual([
      { merchant: OTHER, reference: null, registered: 0 },
    ]);
  });

  test("is idempotent, adds an unknown merchant as registered, and leaves a Shopify shop open", async () => {
    const consumer = await startConsumer();
    const first = await consumer.run("register", { merchant: MERCHANT, order_id: "501", reference: "buyer-1" });
    expect(await consumer.run("register", { merchant: MERCHANT, order_id: "501" })).toEqual(first);
    await consumer.run("register", { merchant: SHOP, order_id: "1" });
    expect(await select("SELECT reference FROM registrations WHERE merchant = ?", MERCHANT)).toEqual([
      { reference: "buyer-1" },
    ]);
    expect(await select("SELECT orders FROM merchants ORDER BY profile")).toEqual([
      { orders: "registered" },
      { orders: "any" },
    ]);
  });

  test.each([
    [{}, /needs order_id/],
    [{ order_id: "1", checkout: { id: "c", order: { id: "2" } } }, /order_id differs/],
    [{ order_id: "1", merchant: "http://linen.example" }, /invalid_profile_url.*https/],
  ])("of %j is refused with its cause", async (input, cause) => {
    await expect((await startConsumer()).run("register", { merchant: MERCHANT, ...input })).rejects.toThrow(cause);
  });
});

describe("a merchant", () => {
  test("that is opened to any order has its held deliveries released, even one in flight", async () => {
    const consumer = await withRestrictedMerchant();
    await consumer.deliver(order());
    consumer.beforeNextCommit(() => consumer.run("saveMerchant", { profile: MERCHANT, orders: "any" }));
    await consumer.deliver(shipped);
    expect(await outcomes()).toEqual(["applied", "applied"]);
  });

  test("keeps the settings that an update leaves out", async () => {
    const consumer = await withRestrictedMerchant();
    await consumer.run("saveMerchant", { profile: MERCHANT, blocked: true });
    expect(await select("SELECT orders, blocked FROM merchants")).toEqual([{ orders: "registered", blocked: 1 }]);
  });

  test("loses its credential when its endpoint moves to another origin", async () => {
    const consumer = await startConsumer();
    const save = (url, more) =>
      consumer.run("saveMerchant", { profile: MERCHANT, endpoint: { transport: "rest", url }, ...more });
    await save("https://api.example/a", { credential: { header: "X-Key", value: "plain-credential" } });
    await save("https://api.example/b");
    expect(await select("SELECT sealed FROM secrets")).toEqual([
      { sealed: expect.not.stringContaining("plain-credential") },
    ]);
    await save("https://elsewhere.example/b");
    expect(await select("SELECT sealed FROM secrets")).toEqual([]);
  });
});

describe("an alias", () => {
  test("files its deliveries and registrations under the merchant", async () => {
    const consumer = await startConsumer();
    await consumer.run("saveMerchant", { profile: MERCHANT, orders: "registered", aliases: ["linen.myshopify.com"] });
    await consumer.run("register", { merchant: SHOP, order_id: "501", reference: "buyer-1" });
    await consumer.deliver(order(), { signer: SHOP });
    await consumer.deliver(shipped);
    expect(await select("SELECT key, merchant, reference, status FROM orders")).toEqual([
      { key: keyOf(), merchant: MERCHANT, reference: "buyer-1", status: "shipped" },
    ]);
  });

  test("that is set later brings its registrations and subscriptions along", async () => {
    const consumer = await startConsumer();
    await consumer.run("register", { merchant: MERCHANT, checkout_id: "checkout-501", reference: "buyer-1" });
    await consumer.subscribe({ merchant: MERCHANT });
    await consumer.deliver(order(), { signer: SHOP });
    await consumer.run("saveMerchant", { profile: SHOP, aliases: [MERCHANT] });
    expect((await consumer.order(keyOf("501", SHOP))).reference).toBe("buyer-1");
    expect(
      await select(
        "SELECT merchant FROM subscriptions UNION SELECT merchant FROM registrations UNION SELECT profile FROM merchants",
      ),
    ).toEqual([{ merchant: SHOP }]);
  });

  test("cannot take a name that has orders, or that is another merchant's alias", async () => {
    const consumer = await startConsumer();
    await consumer.deliver(order());
    await consumer.run("saveMerchant", { profile: MERCHANT, aliases: [SHOP] });
    await expect(consumer.run("saveMerchant", { profile: OTHER, aliases: [MERCHANT] })).rejects.toThrow(
      /orders of its own/,
    );
    await expect(consumer.run("saveMerchant", { profile: OTHER, aliases: [SHOP] })).rejects.toThrow(/another merchant/);
  });
});
