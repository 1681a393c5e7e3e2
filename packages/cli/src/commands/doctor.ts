import type { Command } from "commander";
import { type ConnectionOptions, findTarget, notRunning, withConnectionOptions } from "../api/connection.ts";
import { parseWebUrl } from "../arguments.ts";
import type { Context } from "../context.ts";
import { checkDeployment } from "../doctor/deployment.ts";
import { checkMerchant } from "../doctor/merchant.ts";
import { checkSettings } from "../doctor/settings.ts";
import { allowsLoopback } from "../environment.ts";
import { NegativeResult } from "../errors.ts";
import { type Check, checkLines } from "../terminal/checks.ts";

export function addDoctor(program: Command, { environment, output }: Context): void {
  const doctor = withConnectionOptions(program.command("doctor"))
    .description("check the settings, a deployment, or a merchant's profile")
    .option("--edge <origin>", "the edge of the deployment at --url", parseWebUrl);

  function report(checks: Check[]): void {
    const ok = checks.every(({ status }) => status !== "fail");
    output.result({ ok, checks }, checks.flatMap(checkLines));
    if (!ok) throw new NegativeResult();
  }

  async function checkTarget(): Promise<Check[] | undefined> {
    const options = doctor.opts<ConnectionOptions & { edge?: string }>();
    const target = await findTarget(options, environment);
    const edge = options.edge ? new URL(options.edge).origin : target?.runner?.edge;
    return target && output.progress(`Checking ${target.url}`, checkDeployment(target, edge));
  }

  doctor
    .command("all", { isDefault: true })
    .description("the settings, and the deployment if one is named or running (the default)")
    .action(async () => report([...(await checkSettings(environment)), ...((await checkTarget()) ?? [])]));

  doctor
    .command("settings")
    .description("the environment and .dev.vars")
    .action(async () => report(await checkSettings(environment)));

  doctor
    .command("deployment")
    .description("health, the platform profile, the token, the backlog and how full the databases are")
    .action(async () => {
      const checks = await checkTarget();
      if (!checks) throw notRunning();
      report(checks);
    });

  doctor
    .command("merchant")
    .description("a merchant's profile, keys and endpoints")
    .argument("<merchant>", "a profile URL or a bare domain")
    .action(async (name: string) => {
      const checks = checkMerchant(name, { allowLoopback: allowsLoopback(environment) });
      report(await output.progress("Fetching the profile", checks));
    });
}
