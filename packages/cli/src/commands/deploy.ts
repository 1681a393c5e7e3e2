import { resolve } from "node:path";
import { SETTING_NAMES } from "@waybill/runtime";
import { WEBHOOK_PATH } from "@waybill/ucp";
import { type Command, Option } from "commander";
import type { Context } from "../context.ts";
import { copyNamed, parseCopyName, readConfig } from "../deploy/config.ts";
import { parseDatabaseCount } from "../deploy/databases.ts";
import { type Deployment, type DeployOptions, deploy, rehearse } from "../deploy/deploy.ts";
import { JURISDICTIONS, LOCATIONS, type Placement } from "../deploy/placement.ts";
import { sizeProblem } from "../deploy/setting-size.ts";
import { badSetting, settingsIn, withoutBlanks } from "../environment.ts";
import { usageError } from "../errors.ts";
import { ROOT, WORKERS } from "../installation.ts";
import { isSecret, type SettingValues } from "../secrets.ts";
import { type Line, type Output, styled } from "../terminal/output.ts";
import { fields } from "../terminal/table.ts";

interface Options extends Placement {
  dryRun?: boolean;
  databases?: number;
  name?: string;
  publicUrl?: string;
  var?: string[];
}

export function addDeploy(program: Command, { output }: Context): void {
  program
    .command("deploy")
    .description("set up a Cloudflare account and deploy the three Workers; safe to run again")
    .option("--dry-run", "bundle the Workers and list the commands for a new account, without reaching Cloudflare")
    .option("--name <name>", "another copy in the same account, such as staging; give it every time", parseCopyName)
    .option("--databases <count>", "grow to this many D1 databases (default: as many as there are)", parseDatabaseCount)
    .addOption(new Option("--location <region>", "a hint for a new database and bucket").choices(LOCATIONS))
    .addOption(
      new Option("--jurisdiction <area>", "where a new database, bucket and queues must keep their data")
        .choices(JURISDICTIONS)
        .conflicts("location"),
    )
    .option("--public-url <origin>", "the edge's outside origin (default: its workers.dev address, set once)")
    .option("--var <NAME=value>", "a setting for all three Workers; repeatable", (one, all: string[] = []) => [
      ...all,
      one,
    ])
    .addHelpText("after", "\nA secret in the environment is used where a Worker has none. .dev.vars is not deployed.")
    .action(async (options: Options) => {
      const secrets = Object.entries(withoutBlanks(process.env)).filter(([name]) => isSecret(name));
      const request: DeployOptions = {
        root: ROOT,
        config: copyNamed(await readConfig(ROOT), options.name),
        placement: { location: options.location, jurisdiction: options.jurisdiction },
        databases: options.databases,
        vars: readVars(options),
        secrets: settingsIn(Object.fromEntries(secrets)),
        recordDir: resolve(".waybill-deploy"),
        isRecordKept: !process.env.WORKERS_CI,
        progress: output.progress,
      };
      checkSizes(request);
      if (options.dryRun) return dryRun(request, output);
      const deployment = await deploy(request);
      output.result(deployment, describe(deployment));
      for (const warning of deployment.warnings) output.note(...`warning: ${warning}`.split("\n"));
    });
}

function readVars({ publicUrl = process.env.WAYBILL_PUBLIC_URL, var: assignments = [] }: Options): SettingValues {
  const entries = assignments.map((assignment) => {
    const [, name = "", value] = /^(\w+)=(.*)$/s.exec(assignment) ?? [];
    if (!SETTING_NAMES.some((known) => known === name)) {
      throw usageError(`--var takes NAME=value, and ${name || "this"} is not one of the Workers' settings.`);
    }
    if (isSecret(name)) throw usageError(`${name} is a secret. Set it in the environment, not with --var.`);
    return [name, value];
  });
  const vars = settingsIn({ WAYBILL_PUBLIC_URL: publicUrl || undefined, ...Object.fromEntries(entries) });
  if (vars.WAYBILL_PUBLIC_URL === undefined) return vars;
  const url = URL.parse(vars.WAYBILL_PUBLIC_URL);
  if (url?.protocol !== "https:") throw usageError("A deployment's WAYBILL_PUBLIC_URL must start with https://.");
  return { ...vars, WAYBILL_PUBLIC_URL: url.origin };
}

/** Cloudflare would refuse only the upload that has the setting, and by then other Workers may have been replaced. */
function checkSizes({ config, vars, secrets }: DeployOptions): void {
  const settings = WORKERS.flatMap((role) => Object.entries({ ...config.env[role].vars, ...vars, ...secrets }));
  for (const [name, value] of settings) {
    const problem = sizeProblem(value);
    if (problem) throw badSetting(`The setting ${name} is too large. ${problem}`);
  }
}

async function dryRun(request: DeployOptions, output: Output): Promise<void> {
  const { commands, secrets } = await rehearse(request);
  output.result({ dry_run: true, commands, secrets }, [
    "All three Workers build. Nothing was sent to Cloudflare. On a new account, a deploy makes these changes:",
    "",
    ...commands.map((command) => `  ${command}`),
    "",
    `It sets these secrets, each only where a Worker has none: ${secrets.join(", ")}.`,
  ]);
}

function describe({
  edge,
  dashboard,
  databases,
  jurisdiction,
  secrets_set,
  secrets_kept,
  secrets_file,
}: Deployment): Line[] {
  return [
    styled(["bold", "green"], "Waybill is deployed."),
    ...fields({
      Webhooks: edge && edge + WEBHOOK_PATH,
      Profile: edge && `${edge}/.well-known/ucp`,
      Dashboard: dashboard,
      Databases:
        databases.length > 1 ? `${databases.length}. A new one is given orders within a minute or two.` : undefined,
      Jurisdiction:
        jurisdiction && `${jurisdiction}, for the databases, bucket and queues. Not for Workers, logs or email.`,
      "Secrets set": secrets_set.join(", "),
      "Secrets kept": secrets_kept.join(", "),
      "Sign in": secrets_file && `with WAYBILL_ADMIN_TOKEN from ${secrets_file}. Back that file up.`,
      "Check it": edge && dashboard && `waybill doctor deployment --url ${dashboard} --edge ${edge}`,
    }),
  ];
}
