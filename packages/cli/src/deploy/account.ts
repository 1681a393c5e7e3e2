import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import * as z from "zod";
import { CliError, reasonOf } from "../errors.ts";
import { writePrivately } from "../files.ts";
import type { WorkerRole } from "../installation.ts";
import type { Wrangler, WranglerResult } from "../wrangler.ts";
import { LOCATIONS, type Placement, type Stored } from "./placement.ts";
import type { Change, Upload } from "./plan.ts";

/** Fourteen days, the most that Cloudflare allows: time to mend a consumer before acknowledged webhooks expire. */
const LONGEST_RETENTION = ["--message-retention-period-secs", "1209600"];

/** How wrangler says that a thing does not exist. Any other failure says nothing about whether it does. */
const ABSENT = {
  worker: /Worker "[^"]+"( \(env: \w+\))? not found\./,
  queue: /Queue "[^"]+" does not exist\./,
  bucket: /\[code: 10006\]/,
  table: /no such (table|column)/,
};

const COUNT_OPEN_DATABASES = "SELECT count(*) AS value FROM databases";

/** SQLite, D1 and wrangler have tables of their own in a database that is otherwise empty. */
const COUNT_TABLES =
  "SELECT count(*) AS value FROM sqlite_master WHERE type = 'table' AND name <> 'd1_migrations' " +
  "AND name NOT GLOB 'sqlite_*' AND name NOT GLOB '_cf_*'";

/** The cron marks a database with its number before it stores anything there. */
const fitsAs = (number: number): string =>
  `SELECT coalesce((SELECT value = ${number} FROM marks WHERE name = 'number'), NOT (` +
  "EXISTS (SELECT 1 FROM merchants) OR EXISTS (SELECT 1 FROM secrets) OR " +
  "EXISTS (SELECT 1 FROM deliveries) OR EXISTS (SELECT 1 FROM registrations))) AS value";

const Named = z.array(z.object({ name: z.string() }));
const Databases = z.array(z.object({ name: z.string(), uuid: z.guid(), jurisdiction: z.string().nullish() }));
const Counted = z.tuple([z.object({ results: z.tuple([z.object({ value: z.int() })]) })]);
const Located = z.object({ location: z.string().nullish(), running_in_region: z.string().nullish() });
const Traffic = z.object({ versions: z.tuple([z.object({ version_id: z.guid() })], z.unknown()) });
const Version = z.object({
  resources: z.object({ bindings: z.array(z.object({ name: z.string(), text: z.string().optional() })) }),
});
const OutputEntry = z.object({ type: z.string(), targets: z.array(z.string()).optional() });

export interface Database extends Stored {
  id: string;
}

/** `own` has Waybill's tables, and either no data or the mark of the number in its name. */
export type Contents = "empty" | "own" | "foreign";

/** The arguments that make a change. No secret is among them. */
export function commandOf(change: Change, secretsFile = "<temporary file>"): string[] {
  switch (change.action) {
    case "create_database":
      return ["d1", "create", change.name, ...flagsOf(change)];
    case "create_bucket":
      return ["r2", "bucket", "create", change.name, ...flagsOf(change)];
    case "create_queue":
      return ["queues", "create", change.name, ...flagsOf(change), ...LONGEST_RETENTION];
    case "extend_queue":
      return ["queues", "update", change.name, ...LONGEST_RETENTION];
    case "migrate":
      return ["d1", "migrations", "apply", change.name, "--remote", "--env", "consumer"];
    case "find_address":
    case "upload":
      return [
        ...["deploy", "--env", change.worker, "--keep-vars"],
        ...Object.entries(change.vars).flatMap(([name, value]) => ["--var", `${name}:${value}`]),
        ...(Object.keys(change.secrets).length > 0 ? ["--secrets-file", secretsFile] : []),
      ];
  }
}

/** A Cloudflare account, through wrangler. */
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

  async listDatabases(): Promise<Database[]> {
    return (await this.#ask(Databases, ["d1", "list", "--json"])).map(({ name, uuid, jurisdiction }) => ({
      kind: "database",
      name,
      id: uuid,
      jurisdiction: jurisdictionIn(jurisdiction),
    }));
  }

  /** How many databases the main one says are in use. Zero until there are several. */
  async countOpenDatabases(main: string): Promise<number> {
    return (await this.#select(main, COUNT_OPEN_DATABASES)) ?? 0;
  }

  async inspectDatabase(name: string, number: number): Promise<Contents> {
    const fits = await this.#select(name, fitsAs(number));
    if (fits !== undefined) return fits ? "own" : "foreign";
    return (await this.#select(name, COUNT_TABLES)) === 0 ? "empty" : "foreign";
  }

  async locateDatabase(name: string): Promise<string | undefined> {
    return locationIn(await this.#ask(Located, ["d1", "info", name, "--json"]));
  }

  async findBucket(name: string, jurisdiction: string | undefined): Promise<Stored | undefined> {
    const args = ["r2", "bucket", "info", name, "--json", ...flagsOf({ jurisdiction })];
    const info = await this.#find(args, ABSENT.bucket);
    if (info === undefined) return undefined;
    return { kind: "bucket", name, jurisdiction, location: locationIn(parseAnswer(Located, info, args)) };
  }

  async findQueue(name: string): Promise<Stored | undefined> {
    const info = await this.#find(["queues", "info", name], ABSENT.queue);
    if (info === undefined) return undefined;
    return { kind: "queue", name, jurisdiction: jurisdictionIn(/^Jurisdiction: (\S+)/m.exec(info)?.[1]) };
  }

  /** The `WAYBILL_PUBLIC_URL` of the version that is serving. An upgrade can do without, so a failure is an answer. */
  async readAddress(worker: WorkerRole): Promise<{ url?: string; unknown?: string }> {
    const flags = ["--env", worker, "--json"];
    try {
      const { versions } = await this.#ask(Traffic, ["deployments", "status", ...flags]);
      const { resources } = await this.#ask(Version, ["versions", "view", versions[0].version_id, ...flags]);
      const binding = resources.bindings.find(({ name }) => name === "WAYBILL_PUBLIC_URL");
      if (binding && binding.text === undefined) return { unknown: "WAYBILL_PUBLIC_URL is not stored as plain text." };
      return { url: URL.parse(binding?.text ?? "")?.origin };
    } catch (error) {
      return { unknown: reasonOf(error) };
    }
  }

  /** Gives a warning if a queue cannot have the longest retention, as on the free plan. */
  async apply(change: Exclude<Change, Upload>): Promise<string | undefined> {
    const args = commandOf(change);
    const result = await this.#wrangler(args);
    if (result.ok) return undefined;
    if (change.action === "create_queue") await this.#run(args.slice(0, -LONGEST_RETENTION.length));
    else if (change.action !== "extend_queue") throw failureOf(args, complaintOf(result));
    return `${change.name} could not be set to keep messages for 14 days. ${complaintOf(result)}`;
  }

  /** Uploads code, vars and secrets as one version, keeping any that are not given. Gives the Worker's origin. */
  async upload(change: Change & Upload, flags: string[] = []): Promise<string | undefined> {
    const folder = await mkdtemp(join(tmpdir(), "waybill-deploy-"));
    const [secretsFile, outputFile] = [join(folder, "secrets.json"), join(folder, "output.ndjson")];
    try {
      await writePrivately(secretsFile, JSON.stringify(change.secrets));
      await this.#run([...commandOf(change, secretsFile), ...flags], { WRANGLER_OUTPUT_FILE_PATH: outputFile });
      return originIn(await readFile(outputFile, "utf8"));
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  }

  /** Undefined if the database lacks what the query reads. */
  async #select(database: string, query: string): Promise<number | undefined> {
    const args = ["d1", "execute", database, "--remote", "--env", "consumer", "--json", "--command", query];
    const answer = await this.#find(args, ABSENT.table);
    return answer === undefined ? undefined : parseAnswer(Counted, answer, args)[0].results[0].value;
  }

  async #ask<Value>(schema: z.ZodType<Value>, args: string[]): Promise<Value> {
    return parseAnswer(schema, await this.#run(args), args);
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

function flagsOf({ location, jurisdiction }: Placement): string[] {
  return [...(location ? ["--location", location] : []), ...(jurisdiction ? ["--jurisdiction", jurisdiction] : [])];
}

function jurisdictionIn(text: string | null | undefined): string | undefined {
  return text && !["default", "null"].includes(text) ? text : undefined;
}

function locationIn({ location, running_in_region }: z.infer<typeof Located>): string | undefined {
  return LOCATIONS.find((known) => known === (location ?? running_in_region)?.toLowerCase());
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
    // A notice, such as the one about a proxy, may come before the JSON.
    return schema.parse(JSON.parse(stdout.slice(stdout.search(/^[[{]/m))));
  } catch {
    throw failureOf(args, "Its output is not what was expected.");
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
