import { MerchantFilter, MerchantInput, MerchantKey, MerchantRecord, RefusalRecord } from "@waybill/contracts";
import { getMerchant, listMerchants, listRefusals, MerchantQuery, RefusalQuery } from "@waybill/store";
import * as z from "zod";
import { ask } from "../consumer.ts";
import { found } from "../errors.ts";
import { answers, createRoutes, pageOf, takes } from "./describe.ts";

const tags = ["Merchants"];
const params = z.object({ merchant: MerchantFilter });

export const merchants = createRoutes();

merchants.openapi(
  {
    method: "post",
    path: "/merchants",
    tags,
    operationId: "saveMerchant",
    summary: "Add or update a merchant",
    request: { body: takes(MerchantInput) },
    responses: answers(MerchantRecord, "The merchant as it now is."),
  },
  async (c) => {
    const { profile } = await ask(c, "saveMerchant", c.req.valid("json"));
    return c.json(found(await getMerchant(c.env, profile), "such merchant"), 200);
  },
);

merchants.openapi(
  {
    method: "get",
    path: "/merchants",
    tags,
    operationId: "listMerchants",
    summary: "List merchants",
    request: { query: MerchantQuery },
    responses: answers(pageOf(MerchantRecord), "Merchants, by profile URL."),
  },
  async (c) => c.json(await listMerchants(c.env, c.req.valid("query")), 200),
);

merchants.openapi(
  {
    method: "get",
    path: "/merchants/{merchant}",
    tags,
    operationId: "getMerchant",
    summary: "Get a merchant",
    request: { params },
    responses: answers(MerchantRecord, "The merchant."),
  },
  async (c) => c.json(found(await getMerchant(c.env, c.req.valid("param").merchant), "such merchant"), 200),
);

merchants.openapi(
  {
    method: "get",
    path: "/merchants/{merchant}/keys",
    tags,
    operationId: "listMerchantKeys",
    summary: "Fetch a merchant's profile and list its signing keys",
    request: { params },
    responses: answers(pageOf(MerchantKey), "The keys that Waybill can verify with."),
  },
  async (c) => {
    const { profile } = found(await getMerchant(c.env, c.req.valid("param").merchant), "such merchant");
    return c.json({ data: await ask(c, "readMerchantKeys", profile), next: null }, 200);
  },
);

merchants.openapi(
  {
    method: "get",
    path: "/refusals",
    tags,
    operationId: "listRefusals",
    summary: "List what the edge refused",
    request: { query: RefusalQuery },
    responses: answers(pageOf(RefusalRecord), "A count and recent samples for each merchant and code."),
  },
  async (c) => c.json(await listRefusals(c.env.DB, c.req.valid("query")), 200),
);

merchants.openapi(
  {
    method: "delete",
    path: "/merchants/{merchant}",
    tags,
    operationId: "removeMerchant",
    summary: "Remove a merchant that has no orders, registrations or subscriptions",
    request: { params },
    responses: answers(z.object({ profile: z.string() }), "It is gone, with its aliases and its credential."),
  },
  async (c) => c.json(await ask(c, "removeMerchant", c.req.valid("param").merchant), 200),
);
