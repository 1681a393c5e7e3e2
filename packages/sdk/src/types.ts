// Every type that the SDK takes from the rest of Waybill, and the only file whose declarations may name another
// package. scripts/inline-types.ts writes each one out in full, so that the published package needs none of them.
// An answer is an interface, whose name tsc keeps in the client's declarations where it would expand an alias.
import type * as changes from "@waybill/changes";
import type * as contracts from "@waybill/contracts";
import type * as runtime from "@waybill/runtime";
import type * as z from "zod";

export type ErrorCode = keyof typeof runtime.ERROR_STATUS;

export type KnownChangeType = keyof typeof changes.CHANGE_TYPES;
export type Milestone = z.output<typeof changes.Milestone>;
export type OrderStatus = z.output<typeof changes.OrderStatus>;
export interface Alert extends z.output<typeof changes.Alert> {}
export type OrderChange = z.output<typeof contracts.NOTIFICATION_SCHEMAS.OrderChange>;
export type OrderUpdate = z.output<typeof contracts.NOTIFICATION_SCHEMAS.OrderUpdate>;
export type FulfillmentChange = z.output<typeof contracts.NOTIFICATION_SCHEMAS.FulfillmentChange>;
export type AdjustmentChange = z.output<typeof contracts.NOTIFICATION_SCHEMAS.AdjustmentChange>;
export type ChangeFilters = z.input<typeof contracts.ChangeFilters>;
export type AlertFilters = z.input<typeof contracts.AlertFilters>;

export type MerchantFilters = z.input<typeof contracts.MerchantFilters>;
export type MerchantInput = z.input<typeof contracts.MerchantInput>;
export interface MerchantRecord extends z.output<typeof contracts.MerchantRecord> {}
export interface MerchantKey extends z.output<typeof contracts.MerchantKey> {}
export type RefusalFilters = z.input<typeof contracts.RefusalFilters>;
export interface RefusalRecord extends z.output<typeof contracts.RefusalRecord> {}

export type RegistrationFilters = z.input<typeof contracts.RegistrationFilters>;
export type RegistrationInput = z.input<typeof contracts.RegistrationInput>;
export interface RegistrationRecord extends z.output<typeof contracts.RegistrationRecord> {}
export interface Registered extends z.output<typeof contracts.Registered> {}
export type RecipientInput = z.input<typeof contracts.RecipientInput>;
export interface RecipientRecord extends z.output<typeof contracts.RecipientRecord> {}

export type OrderFilters = z.input<typeof contracts.OrderFilters>;
export interface ListedOrder extends z.output<typeof contracts.ListedOrder> {}
export interface OrderRecord extends z.output<typeof contracts.OrderRecord> {}
export type RefreshInput = z.input<typeof contracts.RefreshInput>;
export interface RefreshedOrder extends z.output<typeof contracts.RefreshedOrder> {}
export interface Erased extends z.output<typeof contracts.Erased> {}

export type DeliveryFilters = z.input<typeof contracts.DeliveryFilters>;
export interface DeliveryRecord extends z.output<typeof contracts.DeliveryRecord> {}
export interface ReplayedDelivery extends z.output<typeof contracts.ReplayedDelivery> {}
export type BulkReplay = z.input<typeof contracts.BulkReplay>;
export interface Requeued extends z.output<typeof contracts.Requeued> {}

export type SubscriptionFilters = z.input<typeof contracts.SubscriptionFilters>;
export type SubscriptionInput = z.input<typeof contracts.SubscriptionInput>;
export type SubscriptionPatch = z.input<typeof contracts.SubscriptionPatch>;
export interface SubscriptionRecord extends z.output<typeof contracts.SubscriptionRecord> {}
export interface SavedSubscription extends z.output<typeof contracts.SavedSubscription> {}
export interface CreatedSubscription extends z.output<typeof contracts.CreatedSubscription> {}
export interface DeletedSubscription extends z.output<typeof contracts.DeletedSubscription> {}
export interface RotatedSecret extends z.output<typeof contracts.RotatedSecret> {}
export type ReplayWindow = z.input<typeof contracts.ReplayWindow>;
export interface ReplayedSubscription extends z.output<typeof contracts.ReplayedSubscription> {}
export type TestInput = z.input<typeof contracts.TestInput>;

export type NotificationFilters = z.input<typeof contracts.NotificationFilters>;
export interface NotificationRecord extends z.output<typeof contracts.NotificationRecord> {}
export interface AttemptRecord extends z.output<typeof contracts.AttemptRecord> {}

export type TokenFilters = z.input<typeof contracts.TokenFilters>;
export type TokenInput = z.input<typeof contracts.TokenInput>;
export interface TokenRecord extends z.output<typeof contracts.TokenRecord> {}
export interface CreatedToken extends z.output<typeof contracts.CreatedToken> {}
export type AuditFilters = z.input<typeof contracts.AuditFilters>;
export interface AuditRecord extends z.output<typeof contracts.AuditRecord> {}

export type QueryInput = z.input<typeof contracts.QueryInput>;
export interface QueryResult extends z.output<typeof contracts.QueryResult> {}
export interface Capacity extends z.output<typeof contracts.Capacity> {}
