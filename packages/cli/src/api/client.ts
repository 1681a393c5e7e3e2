import { CliError, reasonOf } from "../errors.ts";

export interface Connection {
  /** The dashboard's origin. */
  url: string;
  token: string;
}

type Method = "GET" | "POST" | "PATCH" | "DELETE";
type Query = Record<string, string | undefined>;

interface TextAnswer {
  text: string;
  headers: Headers;
}

export interface Api {
  /** @throws {CliError} with the API's own code, or `unreachable`. */
  call<Result>(method: Method, path: string, body?: unknown): Promise<Result>;
  text(method: Method, path: string, options: { accept: string; body?: unknown }): Promise<TextAnswer>;
  /** Every page of a list. */
  list<Item>(path: string, query?: Query): Promise<Item[]>;
}

export const MAX_PAGE_SIZE = 500;

/** Longer than the 30 s that D1 gives a query. */
const TIMEOUT_MS = 60_000;

export function withQuery(path: string, query: Query): string {
  const given = Object.entries(query).filter((entry): entry is [string, string] => entry[1] !== undefined);
  return `${path}?${new URLSearchParams(given)}`;
}

export function createApi({ url, token }: Connection, signal?: AbortSignal): Api {
  const api: Api = {
    async text(method, path, { accept, body }) {
      const request: RequestInit = {
        method,
        headers: { accept, authorization: `Bearer ${token}`, "content-type": "application/json" },
        body: JSON.stringify(body),
        redirect: "manual",
        signal: AbortSignal.any([AbortSignal.timeout(TIMEOUT_MS), ...(signal ? [signal] : [])]),
      };
      try {
        const response = await fetch(`${url}/api/v1${path}`, request);
        const text = await response.text();
        if (!response.ok) throw refusalOf(url, response.status, text);
        return { text, headers: response.headers };
      } catch (error) {
        if (error instanceof CliError) throw error;
        throw new CliError("unreachable", `Cannot reach ${url}: ${reasonOf(error)}`);
      }
    },
    async call(method, path, body) {
      const { text } = await api.text(method, path, { accept: "application/json", body });
      try {
        return JSON.parse(text);
      } catch {
        throw new CliError("bad_answer", `${url} did not answer with JSON. Is it Waybill's dashboard?`);
      }
    },
    async list<Item>(path: string, query: Query = {}) {
      const items: Item[] = [];
      let after: string | undefined;
      do {
        const pagePath = withQuery(path, { ...query, after, limit: String(MAX_PAGE_SIZE) });
        const page = await api.call<{ data: Item[]; next: string | null }>("GET", pagePath);
        items.push(...page.data);
        // The feed of changes always has a `next`, and ends with an empty page.
        after = page.data.length > 0 ? (page.next ?? undefined) : undefined;
      } while (after);
      return items;
    },
  };
  return api;
}

/** A Worker's `{code, content}` as an error. Anything else came from something in front of it. */
export function refusalOf(url: string, status: number, text: string): CliError {
  try {
    const { code, content } = JSON.parse(text);
    if (typeof code === "string" && typeof content === "string") return new CliError(code, content);
  } catch {
    // Not JSON, so the status is all there is to report.
  }
  return new CliError(
    status >= 500 ? "unavailable" : "bad_answer",
    `${url} answered HTTP ${status}, not as Waybill does.`,
  );
}
