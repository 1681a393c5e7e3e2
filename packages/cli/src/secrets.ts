import { randomBytes } from "node:crypto";
import type { SettingName } from "@waybill/runtime";
import { generateSigningKey } from "@waybill/signatures";
import type { WorkerRole } from "./installation.ts";

/** Settings as text, the way that the environment and Cloudflare hold them. */
export type SettingValues = Partial<Record<SettingName, string>>;

/** Which Workers get each secret. Any other setting goes to all three. */
const HOLDERS: Partial<Record<SettingName, WorkerRole[]>> = {
  WAYBILL_ADMIN_TOKEN: ["dashboard"],
  WAYBILL_READ_TOKEN: ["dashboard"],
  WAYBILL_ENCRYPTION_KEY: ["consumer"],
  WAYBILL_SIGNING_KEY: ["edge", "consumer"],
  SHOPIFY_CLIENT_ID: ["consumer"],
  SHOPIFY_CLIENT_SECRET: ["edge", "consumer"],
};

export function isSecret(name: string): boolean {
  return Object.hasOwn(HOLDERS, name);
}

export function isFor(worker: WorkerRole, name: string): boolean {
  return HOLDERS[name as SettingName]?.includes(worker) ?? true;
}

export function settingsFor(worker: WorkerRole, settings: SettingValues): Record<string, string> {
  return Object.fromEntries(Object.entries(settings).filter(([name]) => isFor(worker, name)));
}

export const GENERATED_SECRETS = [
  "WAYBILL_ADMIN_TOKEN",
  "WAYBILL_READ_TOKEN",
  "WAYBILL_ENCRYPTION_KEY",
  "WAYBILL_SIGNING_KEY",
] as const;
export type GeneratedSecrets = Record<(typeof GENERATED_SECRETS)[number], string>;

export async function generateSecrets(): Promise<GeneratedSecrets> {
  const random = (): string => randomBytes(32).toString("base64url");
  return {
    WAYBILL_ADMIN_TOKEN: `wb_admin_${random()}`,
    WAYBILL_READ_TOKEN: `wb_read_${random()}`,
    WAYBILL_ENCRYPTION_KEY: random(),
    WAYBILL_SIGNING_KEY: JSON.stringify(await generateSigningKey()),
  };
}
