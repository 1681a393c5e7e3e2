import { type FeedOptions, readFeed } from "./feed.ts";
import { listOf, type Paging } from "./list.ts";
import type { Change } from "./notification.ts";
import { at, type ClientOptions, createTransport, withCheckedReference } from "./transport.ts";
import type * as api from "./types.ts";

/** Marks a POST that does no harm when it is sent twice, and so may be tried again after an unclear failure. */
const REPEATABLE = true;

/** A route is one line here, and its types one line each in types.ts. */
function routesOf(options: ClientOptions) {
  const transport = createTransport(options);
  const { json, request } = transport;
  const list = <Item>(path: string, query?: Paging) => listOf<Item>(transport, path, query);
  const get = <Result>(path: string) => json<Result>("GET", path);
  const post = <Result>(path: string, body?: object, isRepeatable = false) =>
    json<Result>("POST", path, { body, isRepeatable });

  return {
    merchants: {
      /** Adds or updates. A field that is left out keeps its value. */
      save: (input: api.MerchantInput) => post<api.MerchantRecord>("/merchants", input, REPEATABLE),
      list: (query?: api.MerchantFilters & Paging) => list<api.MerchantRecord>("/merchants", query),
      get: (merchant: string) => get<api.MerchantRecord>(at`/merchants/${merchant}`),
      remove: (merchant: string) => json<{ profile: string }>("DELETE", at`/merchants/${merchant}`),
      /** Fetches its profile now. */
      keys: (merchant: string) => list<api.MerchantKey>(at`/merchants/${merchant}/keys`),
    },
    refusals: {
      list: (query?: api.RefusalFilters & Paging) => list<api.RefusalRecord>("/refusals", query),
    },
    registrations: {
      /** Says that you placed an order, and for whom. */
      save: (input: api.RegistrationInput) => post<api.Registered>("/registrations", input, REPEATABLE),
      list: (query?: api.RegistrationFilters & Paging) => list<api.RegistrationRecord>("/registrations", query),
    },
    recipients: {
      /** Stops or resumes the emails to a buyer's address. Without `unsubscribed`, it only asks. */
      save: (input: api.RecipientInput) => post<api.RecipientRecord>("/recipients", input, REPEATABLE),
    },
    orders: {
      list: (query?: api.OrderFilters & Paging) => list<api.ListedOrder>("/orders", query),
      get: (key: string) => get<api.OrderRecord>(at`/orders/${key}`),
      /** Asks the merchant now. */
      refresh: (input: api.RefreshInput) => post<api.RefreshedOrder>("/orders/refresh", input),
      erase: (key: string) => json<api.Erased>("DELETE", at`/orders/${key}`),
      /** Erases every order and registration of one buyer. */
      eraseReference: (reference: string) => json<api.Erased>("DELETE", "/orders", { query: { reference } }),
    },
    changes: {
      list: (query?: api.ChangeFilters & Paging) => list<Change>("/changes", query),
      /**
       * Every change, each order's in sequence, in batches that each end in a cursor to store.
       *
       * @example
       * for await (const { changes, cursor } of waybill.changes.feed({ after: stored, follow: true, signal })) {
       *   await save(changes, cursor);
       * }
       */
      feed: (feed?: FeedOptions) => readFeed(options, feed),
    },
    alerts: {
      list: (query?: api.AlertFilters & Paging) => list<api.Alert>("/alerts", query),
    },
    deliveries: {
      list: (query?: api.DeliveryFilters & Paging) => list<api.DeliveryRecord>("/deliveries", query),
      /** `not_found` until the delivery has been consumed. */
      get: (id: string) => get<api.DeliveryRecord>(at`/deliveries/${id}`),
      /** The bytes as received. */
      body: async (id: string) =>
        new Uint8Array(await (await request("GET", at`/deliveries/${id}/body`)).arrayBuffer()),
      replay: (id: string) => post<api.ReplayedDelivery>(at`/deliveries/${id}/replay`),
      replayMany: (which: api.BulkReplay) => post<api.Requeued>("/deliveries/replay", which, REPEATABLE),
    },
    subscriptions: {
      /** Only this answer has the secret. */
      create: (input: api.SubscriptionInput) => post<api.CreatedSubscription>("/subscriptions", input),
      list: (query?: api.SubscriptionFilters & Paging) => list<api.SubscriptionRecord>("/subscriptions", query),
      get: (id: string) => get<api.SubscriptionRecord>(at`/subscriptions/${id}`),
      update: (id: string, body: api.SubscriptionPatch) =>
        json<api.SavedSubscription>("PATCH", at`/subscriptions/${id}`, { body }),
      delete: (id: string) => json<api.DeletedSubscription>("DELETE", at`/subscriptions/${id}`),
      rotateSecret: (id: string) => post<api.RotatedSecret>(at`/subscriptions/${id}/rotate-secret`),
      /** Unless `resume_from` is null there is more: call again with it as `since`. */
      replay: (id: string, input: api.ReplayWindow) =>
        post<api.ReplayedSubscription>(at`/subscriptions/${id}/replay`, input),
      /** Sends a sample now, and tells how the subscriber answered. */
      test: (id: string, input?: api.TestInput) => post<api.AttemptRecord>(at`/subscriptions/${id}/test`, input),
    },
    notifications: {
      list: (query?: api.NotificationFilters & Paging) => list<api.NotificationRecord>("/notifications", query),
      get: (id: string) => get<api.NotificationRecord>(at`/notifications/${id}`),
      retry: (id: string) => post<api.NotificationRecord>(at`/notifications/${id}/retry`),
    },
    tokens: {
      /** Only this answer has the token. With a `reference`, it opens that buyer's orders alone. */
      create: (input: api.TokenInput) => post<api.CreatedToken>("/tokens", withCheckedReference(input)),
      list: (query?: api.TokenFilters & Paging) => list<api.TokenRecord>("/tokens", query),
      revoke: (id: string) => json<api.TokenRecord>("DELETE", at`/tokens/${id}`),
    },
    audit: {
      list: (query?: api.AuditFilters & Paging) => list<api.AuditRecord>("/audit", query),
    },
    /** Runs one read-only SQL statement. */
    query: (input: api.QueryInput) => post<api.QueryResult>("/query", input, REPEATABLE),
    /** How full each database is, and how long the room lasts. */
    capacity: () => get<api.Capacity>("/databases"),
    /** In Prometheus's text format. */
    metrics: async () => (await request("GET", "/metrics", { accept: "text/plain" })).text(),
    /** Any route, by its path under `/api/v1`, with the same token, retries and errors. */
    request,
  };
}

export interface Waybill extends ReturnType<typeof routesOf> {
  /** A client like this one with other options, such as a signal for one call. */
  with(options: Partial<ClientOptions>): Waybill;
}

/**
 * A client of the API. It holds no connection or state, so it costs nothing to make one for each request.
 *
 * @example
 * const waybill = createWaybill({ url: "https://dashboard.example", token });
 * for await (const order of waybill.orders.list({ reference: "buyer-7" })) console.log(order.label, order.status);
 */
export function createWaybill(options: ClientOptions): Waybill {
  return { ...routesOf(options), with: (others) => createWaybill({ ...options, ...others }) };
}
