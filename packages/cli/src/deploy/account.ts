import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import * as z from "zod";
import { CliError } from "../errors.ts";
import { writePrivately } from "../files.ts";
import type { WorkerRole } from "../installation.ts";
import type { Wrangler, WranglerResult } from "../wrangler.ts";

/** Fourteen days, the most that Cloudflare allows: time to mend a consumer before acknowledged webhooks expire. */
const LONGEST_RETENTION_SECONDS = 1_209_600;

/** How wrangler says that a thing does not exist. Any other failure says nothing about whether it does. */
const ABSENT = {
  worker: /Worker "[^"]+"( \(env: \w+\))? not found\./,
  queue: /Queue "[^"]+" does not exist\./,
  bucket: /\[code: 10006\]/,
};

const Named = z.array(z.object({ name: z.string() }));
const Databases = z.array(z.object({ name: z.string(), uuid: z.guid() }));
const OutputEntry = z.object({ type: z.string(), targets: z.array(z.string()).optional() });

export interface Upload {
  vars: Record<string, string>;
  secrets: Record<string, string>;
}

/** A Cloudflare account, through wrangler. Each `ensure` does nothing when its work is already done. */
export class Account {
  readonly #wrangler: Wrangler;

  constructor(wrangler: Wrangler) {
    this.#wrangler = wrangler;
  }

  async checkLogin(): Promise<void> {
    const result = await this.#wrangler(["whoami", "--json"]);
    if (result.ok) return;
    const advice = "Run `npx wrangler login`, or set CLOUDFLARE_API_TOKEN.";
    throw new CliError("not_logged_in", `wrangler is not logged in to Cloudflare. ${advice}\n${complaintOf(result)}`);
  }

  /** The names of a Worker's secrets. One that has never been deployed has none. */
  async listSecrets(worker: WorkerRole): Promise<string[]> {
    const args = ["secret", "list", "--env", worker, "--format", "json"];
    const listed = await this.#find(args, ABSENT.worker);
    return listed === undefined ? [] : parseAnswer(Named, listed, args).map(({ name }) => name);
  }

  /** Gives the database's id. */
  async ensureDatabase(name: string): Promise<string> {
    const existing = await this.#findDatabase(name);
    if (existing) return existing;
    await this.#run(["d1", "create", name]);
    const created = await this.#findDatabase(name);
    if (!created) throw new CliError("wrangler_failed", `The new database ${name} is not listed yet. Deploy again.`);
    return created;
  }

  async ensureBucket(name: string): Promise<void> {
    const info = await this.#find(["r2", "bucket", "info", name, "--json"], ABSENT.bucket);
    if (info === undefined) await this.#run(["r2", "bucket", "create", name]);
  }

  /** Gives a warning if the queue cannot have the longest retention, as on the free plan. */
  async ensureQueue(name: string): Promise<string | undefined> {
    const info = await this.#find(["queues", "info", name], ABSENT.queue);
    if (info === undefined) await this.#run(["queues", "create", name]);
    const retention = ["--message-retention-period-secs", String(LONGEST_RETENTION_SECONDS)];
    const result = await this.#wrangler(["queues", "update", name, ...retention]);
    return result.ok ? undefined : `${name} could not be set to keep messages for 14 days. ${complaintOf(result)}`;
  }

  async migrate(database: string): Promise<void> {
    await this.#run(["d1", "migrations", "apply", database, "--remote", "--env", "consumer"]);
  }

  /** Uploads code, vars and secrets as one version, keeping any that are not given. Gives the Worker's origin. */
  async deploy(worker: WorkerRole, { vars, secrets }: Upload): Promise<string | undefined> {
    const folder = await mkdtemp(join(tmpdir(), "waybill-deploy-"));
    const [secretsFile, outputFile] = [join(folder, "secrets.json"), join(folder, "output.ndjson")];
    try {
      const args = ["deploy", "--env", worker, "--keep-vars"];
      for (const [name, value] of Object.entries(vars)) args.push("--var", `${name}:${value}`);
      if (Object.keys(secrets).length > 0) {
        await writePrivately(secretsFile, JSON.stringify(secrets));
        args.push("--secrets-file", secretsFile);
      }
      await this.#run(args, { WRANGLER_OUTPUT_FILE_PATH: outputFile });
      return originIn(await readFile(outputFile, "utf8"));
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  }

  async #findDatabase(name: string): Promise<string | undefined> {
    const args = ["d1", "list", "--json"];
    return parseAnswer(Databases, await this.#run(args), args).find((database) => database.name === name)?.uuid;
  }

  async #run(args: string[], env?: Record<string, string>): Promise<string> {
    const result = await this.#wrangler(args, { env });
    if (!result.ok) throw failureOf(args, complaintOf(result));
    return result.stdout;
  }

  async #find(args: string[], absent: RegExp): Promise<string | undefined> {
    const result = await this.#wrangler(args);
    if (result.ok) return result.stdout;
    if (absent.test(complaintOf(result))) return undefined;
    throw failureOf(args, complaintOf(result));
  }
}

function complaintOf({ stdout, stderr }: WranglerResult): string {
  return stripVTControlCharacters(stderr.trim() || stdout).trim();
}

function failureOf(args: string[], complaint: string): CliError {
  const advice = "It is safe to deploy again once this is fixed.";
  return new CliError("wrangler_failed", `\`wrangler ${args.join(" ")}\` failed. ${advice}\n${complaint}`);
}

function parseAnswer<Value>(schema: z.ZodType<Value>, stdout: string, args: string[]): Value {
  try {
    // A notice, such as the one about a proxy, may come before the list.
    return schema.parse(JSON.parse(stdout.slice(stdout.search(/^\[/m))));
  } catch {
    throw failureOf(args, "Its output is not the list that was expected.");
  }
}

/** A custom domain if the Worker has one, else its workers.dev address. */
function originIn(output: string): string | undefined {
  const lines = output.trim().split("\n");
  const { targets = [] } =
    lines.map((line) => OutputEntry.parse(JSON.parse(line))).find(({ type }) => type === "deploy") ?? {};
  const domain = targets.map((target) => /^(\S+) \(custom domain/.exec(target)?.[1]).find(Boolean);
  return domain ? `https://${domain}` : targets.find((target) => /^https:\/\/\S+\.workers\.dev$/.test(target));
}
