import type { Miniflare } from "miniflare";
import { deliveryOf, rateOf, type Timing, timeConsuming } from "./consumer.ts";
import { createMeter, type Meter } from "./d1-meter.ts";
import { driverOf, withDriver } from "./driver.ts";
import { alternate, type Figure, ratioOf, whole } from "./figure.ts";
import { merchantOf, STEPS } from "./orders.ts";
import { builtWorker, TOKEN, withWorkerd } from "./workbench.ts";

const SIZES = { small: 10_000, large: 100_000 };
type Size = keyof typeof SIZES;

const merchant = `merchant=${encodeURIComponent(merchantOf(3))}`;

const PAGES = [
  "/",
  ...["", "status=delivered", "status=refunded", merchant, `${merchant}&status=shipped`, "q=%237777", "q=nothing"].map(
    (query) => `/orders?${query}`,
  ),
  ...["", "outcome=applied", "outcome=invalid", "outcome=held", merchant].map((query) => `/deliveries?${query}`),
  ...["", "state=pending", "state=failed"].map((query) => `/notifications?${query}`),
  ...["/merchants", "/refusals", "/subscriptions", "/api/v1/changes"],
];

/** Stores orders at every step of their lifecycle through the consumer itself, with an unreadable body now and then. */
async function fill(miniflare: Miniflare, size: Size, progress: (text: string) => void): Promise<void> {
  const driver = driverOf(miniflare, size);
  await driver.subscribe(["order.created"]);
  await driver.cron();
  for (let first = 0; first < SIZES[size]; first += 1000) {
    progress(`storing order ${whole(first)} of ${whole(SIZES[size])}`);
    await driver.load(Array.from({ length: 1000 }, (_, n) => deliveryOf(first + n, Math.floor(n / 20) % STEPS)));
    await driver.load(Array.from({ length: 20 }, (_, n) => ({ merchant: merchantOf(n), order: "{" })));
    await driver.consume();
  }
}

async function rowsReadByPages(miniflare: Miniflare, meter: Meter, size: Size): Promise<number[]> {
  const dashboard = await miniflare.unsafeGetDirectURL(`dashboard-${size}`);
  const form = { method: "POST", body: new URLSearchParams({ token: TOKEN }), headers: { origin: dashboard.origin } };
  const signedIn = await fetch(new URL("/sign-in", dashboard), { ...form, redirect: "manual" });
  const cookie = signedIn.headers
    .getSetCookie()
    .map((each) => each.split(";")[0])
    .join("; ");
  const rows: number[] = [];
  for (const page of PAGES) {
    const { read } = await meter.rowsOf(async () => {
      const response = await fetch(new URL(page, dashboard), {
        headers: { cookie, authorization: `Bearer ${TOKEN}` },
        redirect: "manual",
      });
      if (response.status !== 200) throw new Error(`${page} answered ${response.status}`);
      await response.text();
    });
    rows.push(read);
  }
  return rows;
}

export function measureGrowth(progress: (text: string) => void): Promise<Figure[]> {
  const meter = createMeter();
  const sizes = Object.keys(SIZES) as Size[];
  const workers = [
    ...withDriver(...sizes.map((size) => builtWorker("consumer", size, size))),
    ...sizes.map((size) => ({
      ...meter.worker("dashboard", `dashboard-${size}`, size),
      unsafeDirectSockets: [{ host: "127.0.0.1", port: 0 }],
    })),
  ];
  return withWorkerd({ workers, migrate: sizes }, async (miniflare) => {
    for (const size of sizes) await fill(miniflare, size, progress);
    const [small, large] = [
      await rowsReadByPages(miniflare, meter, "small"),
      await rowsReadByPages(miniflare, meter, "large"),
    ];
    const ratios = large.map((rows, index) => (rows === small[index] ? 1 : rows / (small[index] ?? 0)));
    const worst = ratios.indexOf(Math.max(...ratios));

    /** Updates to orders from all over the database, so that the number stored stays as it is. */
    const updates = (size: Size): (() => Promise<Timing>) => {
      let sent = 0;
      const next = (): ReturnType<typeof deliveryOf> => {
        const n = (sent++ * 7919) % SIZES[size];
        const { merchant, order } = deliveryOf(n, Math.min((Math.floor(n / 20) % STEPS) + 1, STEPS - 1));
        return { merchant, order: { ...(order as object), label: `#${n} (amended)` } };
      };
      return () => timeConsuming(driverOf(miniflare, size), Array.from({ length: 400 }, next));
    };
    const rounds = await alternate(4, { large: updates("large"), small: updates("small") });
    return [
      ratioOf(
        "consumer_growth",
        rounds,
        [(round) => rateOf(round.large), (round) => rateOf(round.small)],
        (a, b) => `${whole(a)}/s against ${whole(b)}/s`,
      ),
      {
        name: "page_rows_growth",
        value: ratios[worst] ?? Number.NaN,
        detail: `the worst of ${PAGES.length} pages, ${PAGES[worst]}: ${large[worst]} rows against ${small[worst]}`,
      },
    ];
  });
}
