import { eventually } from "./eventually.ts";

// biome-ignore lint/suspicious/noExplicitAny: tests assert on the shape of what they get.
export type Json = any;

export interface Reply {
  status: number;
  headers: Headers;
  text: string;
  /** `undefined` when the body is not JSON. */
  json: Json;
}

export interface Webhook {
  url?: string;
  headers: Record<string, string>;
  body: RequestInit["body"];
}

export interface Client {
  /** Calls a path under /api/v1. `headers` take the place of the admin token. */
  request(method: string, path: string, body?: unknown, headers?: Record<string, string>): Promise<Reply>;
  /** As `request`, but gives the JSON and throws unless the answer is a success. */
  api(method: string, path: string, body?: unknown): Promise<Json>;
  /** Posts to the edge. */
  post(webhook: Webhook): Promise<Reply>;
  /** Posts a webhook that must be acknowledged, and gives its delivery once that is consumed. */
  deliver(webhook: Webhook): Promise<Json>;
}

async function read(response: Response): Promise<Reply> {
  const text = await response.text();
  const isJson = text !== "" && response.headers.get("content-type")?.includes("json");
  return {
    status: response.status,
    headers: response.headers,
    text,
    get json() {
      return isJson ? JSON.parse(text) : undefined;
    },
  };
}

/** Talks to a running pipeline over its two ports, whichever process runs it. */
export function createClient(address: { dashboard: string; webhookUrl: string; adminToken: string }): Client {
  const client: Client = {
    async request(method, path, body, headers = { authorization: `Bearer ${address.adminToken}` }) {
      const response = await fetch(`${address.dashboard}/api/v1${path}`, {
        method,
        headers: { "content-type": "application/json", ...headers },
        body: JSON.stringify(body),
        redirect: "manual",
      });
      return read(response);
    },
    async api(method, path, body) {
      const reply = await client.request(method, path, body);
      if (reply.status >= 300) throw new Error(`${method} ${path} answered ${reply.status} ${reply.text}`);
      return reply.json;
    },
    async post({ url = address.webhookUrl, headers, body }) {
      return read(await fetch(url, { method: "POST", headers, body, duplex: "half" }));
    },
    async deliver(webhook) {
      const reply = await client.post(webhook);
      if (reply.status !== 200) throw new Error(`The edge answered ${reply.status} ${reply.text}`);
      return eventually(() => client.api("GET", `/deliveries/${reply.headers.get("waybill-delivery")}`));
    },
  };
  return client;
}
