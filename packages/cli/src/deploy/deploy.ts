import { join } from "node:path";
import { CliError } from "../errors.ts";
import { makePrivateFolder, readIfPresent, writePrivately } from "../files.ts";
import { WORKERS, type WorkerRole } from "../installation.ts";
import { GENERATED_SECRETS, generateSecrets, type SettingValues, settingsFor } from "../secrets.ts";
import type { Wrangler } from "../wrangler.ts";
import { Account } from "./account.ts";
import { isSetUp, planSecrets } from "./plan-secrets.ts";
import type { Resources } from "./resources.ts";

export interface DeployOptions {
  wrangler: Wrangler;
  resources: Resources;
  /** Set on all three Workers. */
  vars: SettingValues;
  /** Used where a Worker has none of that name. */
  secrets: SettingValues;
  /** Where generated secrets are kept, in a file named after the database. */
  recordDir: string;
  progress<Value>(label: string, work: Promise<Value>): Promise<Value>;
}

export interface Deployment {
  edge: string | undefined;
  dashboard: string | undefined;
  /** Names only. */
  secrets_set: string[];
  secrets_kept: string[];
  secrets_file: string | undefined;
  warnings: string[];
}

/** The dashboard binds to the consumer, and the consumer must understand a new message before the edge sends one. */
const DEPLOY_ORDER: WorkerRole[] = ["consumer", "dashboard", "edge"];

export async function deploy(options: DeployOptions): Promise<Deployment> {
  const { resources, vars, progress } = options;
  const account = new Account(options.wrangler);
  await progress("Checking the login", account.checkLogin());
  const held = await progress("Listing secrets", listHeld(account));

  const databaseId = await progress(`D1 database ${resources.database}`, account.ensureDatabase(resources.database));
  const { secrets, file } = await chooseSecrets(held, join(options.recordDir, `${databaseId}.json`), options);
  const warnings = await ensureStorage(account, options);

  // A Worker that is set up keeps its public URL unless it is given another, since that may be a custom domain.
  const newWorkers = WORKERS.filter((worker) => !isSetUp(worker, held[worker]));
  const needsAddress = newWorkers.length > 0 && !vars.WAYBILL_PUBLIC_URL;
  const firstUrl = needsAddress ? await progress("Finding the edge's address", findAddress(account)) : undefined;

  const origins: Partial<Record<WorkerRole, string>> = {};
  for (const worker of DEPLOY_ORDER) {
    const lacking = Object.entries(settingsFor(worker, secrets)).filter(([name]) => !held[worker].includes(name));
    const upload = {
      vars: { ...(firstUrl && newWorkers.includes(worker) && { WAYBILL_PUBLIC_URL: firstUrl }), ...vars },
      secrets: Object.fromEntries(lacking),
    };
    origins[worker] = await progress(`Worker ${resources.workers[worker]}`, account.deploy(worker, upload));
  }
  return {
    edge: vars.WAYBILL_PUBLIC_URL ?? origins.edge,
    dashboard: origins.dashboard,
    secrets_set: Object.keys(secrets),
    secrets_kept: [...new Set(Object.values(held).flat())].filter((name) => !(name in secrets)),
    secrets_file: file,
    warnings,
  };
}

async function listHeld(account: Account): Promise<Record<WorkerRole, string[]>> {
  return {
    edge: await account.listSecrets("edge"),
    consumer: await account.listSecrets("consumer"),
    dashboard: await account.listSecrets("dashboard"),
  };
}

/** Generated secrets are on disk before any is uploaded, so a deploy that breaks off can go on with the same ones. */
async function chooseSecrets(
  held: Record<WorkerRole, string[]>,
  file: string,
  { secrets: given, recordDir }: DeployOptions,
): Promise<{ secrets: SettingValues; file: string | undefined }> {
  const stored = await readIfPresent(file);
  const recorded = parseRecord(file, stored ?? "{}");
  const secrets = planSecrets({ held, given, recorded, generated: await generateSecrets() });
  const toRecord = GENERATED_SECRETS.filter((name) => name in secrets).map((name) => [name, secrets[name]]);
  if (toRecord.length === 0) return { secrets, file: stored === undefined ? undefined : file };

  await makePrivateFolder(recordDir);
  await writePrivately(file, `${JSON.stringify({ ...recorded, ...Object.fromEntries(toRecord) }, null, 2)}\n`);
  return { secrets, file };
}

function parseRecord(file: string, text: string): SettingValues {
  try {
    return JSON.parse(text);
  } catch {
    throw new CliError("damaged_state", `${file} is damaged. Restore it, or move it away.`);
  }
}

async function ensureStorage(account: Account, { resources, progress }: DeployOptions): Promise<string[]> {
  const warnings: Array<string | undefined> = [];
  for (const bucket of resources.buckets) await progress(`R2 bucket ${bucket}`, account.ensureBucket(bucket));
  for (const queue of resources.queues) warnings.push(await progress(`Queue ${queue}`, account.ensureQueue(queue)));
  await progress("Migrations", account.migrate(resources.database));
  return warnings.filter((warning) => warning !== undefined);
}

/** wrangler tells a Worker's address only by deploying it. Until it has its secrets, nobody has been given this one. */
async function findAddress(account: Account): Promise<string> {
  const origin = await account.deploy("edge", { vars: {}, secrets: {} });
  if (!origin) throw new CliError("no_address", "The edge has no address of its own. Deploy again with --public-url.");
  return origin;
}
