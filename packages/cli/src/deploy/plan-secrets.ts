import type { SettingName } from "@waybill/runtime";
import { CliError } from "../errors.ts";
import { WORKERS, type WorkerRole } from "../installation.ts";
import { GENERATED_SECRETS, type GeneratedSecrets, isFor, type SettingValues } from "../secrets.ts";

export interface SecretSources {
  /** The names that each Worker already has. Cloudflare never gives a value back. */
  held: Record<WorkerRole, string[]>;
  /** From the operator's environment. */
  given: SettingValues;
  /** What an earlier deploy to this account uploaded, or was about to. */
  recorded: SettingValues;
  generated: GeneratedSecrets;
}

/** The value of each secret that some Worker lacks. Those that have it keep theirs. */
export function planSecrets({ held, given, recorded, generated }: SecretSources): SettingValues {
  const plan: SettingValues = {};
  for (const name of new Set([...GENERATED_SECRETS, ...(Object.keys(given) as SettingName[])])) {
    const holders = WORKERS.filter((worker) => isFor(worker, name));
    const [having] = holders.filter((worker) => held[worker].includes(name));
    const [lacking] = holders.filter((worker) => !held[worker].includes(name));
    if (!lacking) continue;

    const fresh = (generated as SettingValues)[name];
    // A key comes back from the record, since stored data depends on it. A token that was deleted stays revoked.
    const earlier = name.endsWith("_TOKEN") ? undefined : recorded[name];
    // Two Workers that share a secret must have the same one, so a new one will not do once either has it.
    plan[name] = having ? (earlier ?? given[name]) : (given[name] ?? earlier ?? fresh);
    if (plan[name] === undefined) {
      throw new CliError(
        "secret_mismatch",
        `The ${having} Worker has ${name} and the ${lacking} Worker does not. A secret cannot be read back and is ` +
          `never replaced, so set ${name} to the same value and deploy again.`,
      );
    }
  }
  return plan;
}

/** Whether a deploy has ever finished with this Worker: its secrets go up in the same version as its vars. */
export function isSetUp(worker: WorkerRole, held: string[]): boolean {
  return GENERATED_SECRETS.some((name) => isFor(worker, name) && held.includes(name));
}
