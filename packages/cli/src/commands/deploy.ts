import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { SETTING_NAMES } from "@waybill/runtime";
import { WEBHOOK_PATH } from "@waybill/ucp";
import type { Command } from "commander";
import type { Context } from "../context.ts";
import { type Deployment, type DeployOptions, deploy } from "../deploy/deploy.ts";
import { rehearse } from "../deploy/rehearsal.ts";
import { readResources } from "../deploy/resources.ts";
import { settingsIn, withoutBlanks } from "../environment.ts";
import { usageError } from "../errors.ts";
import { ROOT } from "../installation.ts";
import { isSecret, type SettingValues } from "../secrets.ts";
import { type Line, type Output, styled } from "../terminal/output.ts";
import { fields } from "../terminal/table.ts";
import { createWrangler } from "../wrangler.ts";

interface Options {
  dryRun?: boolean;
  publicUrl?: string;
  var?: string[];
}

export function addDeploy(program: Command, { output }: Context): void {
  program
    .command("deploy")
    .description("set up a Cloudflare account and deploy the three Workers; safe to run again")
    .option("--dry-run", "bundle the Workers and list the commands for a new account, without reaching Cloudflare")
    .option("--public-url <origin>", "the edge's outside origin (default: its workers.dev address, set once)")
    .option("--var <NAME=value>", "a setting for all three Workers; repeatable", (one, all: string[] = []) => [
      ...all,
      one,
    ])
    .addHelpText("after", "\nA secret in the environment is used where a Worker has none. .dev.vars is not deployed.")
    .action(async (options: Options) => {
      const secrets = Object.entries(withoutBlanks(process.env)).filter(([name]) => isSecret(name));
      const plan: DeployOptions = {
        vars: readVars(options),
        secrets: settingsIn(Object.fromEntries(secrets)),
        wrangler: createWrangler(ROOT),
        resources: await readResources(ROOT),
        recordDir: resolve(".waybill-deploy"),
        progress: output.progress,
      };
      if (options.dryRun) return dryRun(plan, output);
      const deployment = await deploy(plan);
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

async function dryRun(plan: DeployOptions, output: Output): Promise<void> {
  const { wrangler, commands } = rehearse(plan.wrangler);
  const recordDir = await mkdtemp(join(tmpdir(), "waybill-dry-run-"));
  const progress: Output["progress"] = (label, work) => output.progress(`Dry run: ${label}`, work);
  try {
    const { secrets_set } = await deploy({ ...plan, wrangler, recordDir, progress });
    output.result({ dry_run: true, commands, secrets: secrets_set }, [
      "All three Workers build. Nothing was sent to Cloudflare. On a new account, a deploy runs:",
      "",
      ...commands.map((command) => `  ${command}`),
      "",
      `It sets these secrets, each only where a Worker has none: ${secrets_set.join(", ")}.`,
    ]);
  } finally {
    await rm(recordDir, { recursive: true, force: true });
  }
}

function describe({ edge, dashboard, secrets_set, secrets_kept, secrets_file }: Deployment): Line[] {
  return [
    styled(["bold", "green"], "Waybill is deployed."),
    ...fields({
      Webhooks: edge && edge + WEBHOOK_PATH,
      Profile: edge && `${edge}/.well-known/ucp`,
      Dashboard: dashboard,
      "Secrets set": secrets_set.join(", "),
      "Secrets kept": secrets_kept.join(", "),
      "Sign in": secrets_file && `with WAYBILL_ADMIN_TOKEN from ${secrets_file}. Back that file up.`,
      "Check it": edge && dashboard && `waybill doctor deployment --url ${dashboard} --edge ${edge}`,
    }),
  ];
}
