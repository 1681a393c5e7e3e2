import { createMcpHandler } from "@modelcontextprotocol/server";
import { Hono } from "hono";
import { requireBearer } from "../auth/tokens.ts";
import type { App } from "../context.ts";
import { limitBody } from "../limit-body.ts";
import { createMcpServer } from "./server.ts";

/** Stateless, since a Worker's next request may reach another isolate. Either token will do. */
export const mcp = new Hono<App>().all(
  "/",
  async (c, next) => {
    await requireBearer(c);
    await next();
  },
  limitBody(64),
  (c) => createMcpHandler(() => createMcpServer(c.env)).fetch(c.req.raw),
);
