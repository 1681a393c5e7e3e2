import { Registered, RegistrationInput, RegistrationRecord } from "@waybill/contracts";
import { databaseAt, getRegistration, listRegistrations, RegistrationQuery } from "@waybill/store";
import { ask } from "../consumer.ts";
import { found } from "../errors.ts";
import { answers, createRoutes, pageOf, takes } from "./describe.ts";

const tags = ["Registrations"];

export const registrations = createRoutes();

registrations.openapi(
  {
    method: "post",
    path: "/registrations",
    tags,
    operationId: "register",
    summary: "Say that you placed an order",
    request: { body: takes(RegistrationInput) },
    responses: answers(Registered, "The registration as it now is."),
  },
  async (c) => {
    const { id, database = 0, released } = await ask(c, "register", c.req.valid("json"));
    const registration = found(
      await getRegistration(databaseAt(c.env, database), id),
      "such registration. Its order has been erased",
    );
    return c.json({ ...registration, released }, 200);
  },
);

registrations.openapi(
  {
    method: "get",
    path: "/registrations",
    tags,
    operationId: "listRegistrations",
    summary: "List registrations",
    request: { query: RegistrationQuery },
    responses: answers(pageOf(RegistrationRecord), "The most recently changed first."),
  },
  async (c) => c.json(await listRegistrations(c.env, c.req.valid("query")), 200),
);
