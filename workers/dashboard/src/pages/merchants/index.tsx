import { MerchantFilter, MerchantInput } from "@waybill/contracts";
import { getMerchant, listMerchants, listRefusals, MerchantQuery, RefusalQuery } from "@waybill/store";
import { type Context, Hono } from "hono";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { ask } from "../../consumer.ts";
import type { Asker, Pages } from "../../context.ts";
import { explain, found, parseInput } from "../../errors.ts";
import { render } from "../../ui/layout.tsx";
import { merchantPath } from "../../ui/values.tsx";
import { action, type Outcome, readFilters, splitList } from "../requests.ts";
import { MerchantDetail } from "./detail.tsx";
import { MerchantList } from "./list.tsx";

export const merchants = new Hono<Pages>();

merchants.get("/", (c) => showList(c));
merchants.get("/:profile", (c) => showDetail(c));

merchants.post(
  "/",
  action((c) => {
    const { profile, name, orders, signatures } = c.var.form;
    return save(c, { profile, name: name || undefined, orders, signatures }, "The merchant can send orders now.");
  }, showList),
);

merchants.post(
  "/:profile",
  action<"/:profile">((c) => {
    const { orders, signatures, aliases, poll_minutes, endpoint, transport, credential, header, forget } = c.var.form;
    const input = {
      profile: c.req.param("profile"),
      name: c.var.form.name || null,
      orders,
      signatures,
      hourly_limit: c.var.form.hourly_limit ? Number(c.var.form.hourly_limit) : null,
      aliases: splitList(aliases),
      poll_minutes: poll_minutes ? Number(poll_minutes) : null,
      endpoint: endpoint ? { transport, url: endpoint } : null,
      credential: forget ? null : credential && { header, value: credential },
    };
    return save(c, input, "Saved. It takes effect within a minute.");
  }, showDetail),
);

merchants.post(
  "/:profile/block",
  action<"/:profile">((c) => save(c, { profile: c.req.param("profile"), blocked: true }, "The merchant is blocked.")),
);

merchants.post(
  "/:profile/unblock",
  action<"/:profile">((c) =>
    save(c, { profile: c.req.param("profile"), blocked: false }, "The merchant is unblocked."),
  ),
);

merchants.post(
  "/:profile/remove",
  action<"/:profile">(async (c) => {
    await ask(c, "removeMerchant", c.req.param("profile"));
    return { tone: "good", text: "The merchant has been removed.", to: "/merchants" };
  }),
);

async function save(c: Asker, input: unknown, text: string): Promise<Outcome> {
  const { profile } = await ask(c, "saveMerchant", parseInput(MerchantInput, input));
  return { tone: "good", text, to: merchantPath(profile) };
}

async function showList(c: Context<Pages>, problem?: string, status?: ContentfulStatusCode): Promise<Response> {
  const page = await listMerchants(c.env, readFilters(c, MerchantQuery));
  return render(c, <MerchantList page={page} problem={problem} />, status);
}

async function showDetail(
  c: Context<Pages, "/:profile">,
  problem?: string,
  status?: ContentfulStatusCode,
): Promise<Response> {
  const name = parseInput(MerchantFilter, c.req.param("profile"));
  const merchant = found(await getMerchant(c.env, name), "such merchant");
  const [refusals, keys] = await Promise.all([
    listRefusals(c.env.DB, RefusalQuery.parse({ merchant: merchant.profile })),
    // Only on request, so that a merchant whose profile is down does not hold up its own page.
    c.req.query("keys")
      ? ask(c, "readMerchantKeys", merchant.profile).catch((error) => explain(error, c).message)
      : undefined,
  ]);
  return render(
    c,
    <MerchantDetail merchant={merchant} refusals={refusals.data} keys={keys} problem={problem} />,
    status,
  );
}
