import { readFileSync, writeFileSync } from "node:fs";
import type { Wrangler } from "../wrangler.ts";

const complaint = (text: string) =>
  `\u001b[31m✘ \u001b[41;31m[\u001b[41;97mERROR\u001b[41;31m]\u001b[0m \u001b[1m${text}\u001b[0m\n`;

/** An account in memory, behind wrangler's commands. It refuses what Cloudflare refuses. */
export function fakeCloudflare({ isFreePlan = false } = {}) {
  const state = { databases: [], buckets: [], queues: {}, workers: {}, isMigrated: false };
  const calls: string[][] = [];
  const overwritten: string[] = [];
  const fake = { state, calls, overwritten, fault: (_args: string[]): string | undefined => undefined };

  function demand(condition: unknown, message: string) {
    if (!condition) throw new Error(message);
  }

  function deploy(role: string, args: string[], outputFile: string) {
    demand(state.isMigrated && state.buckets.includes("waybill"), "The storage is not ready.");
    demand(state.queues["waybill-deliveries"] && state.queues["waybill-dead-letters"], "A queue is missing.");
    demand(role !== "dashboard" || state.workers.consumer, "Could not resolve service binding CONSUMER.");
    const worker = state.workers[role] ?? { vars: {}, secrets: {} };
    state.workers[role] = worker;
    if (!args.includes("--keep-vars")) worker.vars = {};
    for (const [index, arg] of args.entries()) {
      const value = args[index + 1];
      if (arg === "--var") worker.vars[value.split(":")[0]] = value.slice(value.indexOf(":") + 1);
      if (arg !== "--secrets-file") continue;
      const secrets = JSON.parse(readFileSync(value, "utf8"));
      overwritten.push(...Object.keys(secrets).filter((name) => name in worker.secrets));
      Object.assign(worker.secrets, secrets);
    }
    const targets = role === "consumer" ? ["schedule: * * * * *"] : [`https://waybill-${role}.acme.workers.dev`];
    writeFileSync(outputFile, `{"type":"wrangler-session"}\n${JSON.stringify({ type: "deploy", targets })}\n`);
  }

  function run(args: string[], env = {}) {
    const role = args[args.indexOf("--env") + 1];
    const commands = {
      whoami: () => ({ loggedIn: true }),
      "secret list": () => {
        demand(state.workers[role], `Worker "waybill-${role}" (env: ${role}) not found.`);
        return Object.keys(state.workers[role].secrets).map((name) => ({ name, type: "secret_text" }));
      },
      "d1 list": () => state.databases,
      "d1 create": () => {
        demand(state.databases.length === 0, "A database with that name already exists");
        state.databases.push({ name: args[2], uuid: crypto.randomUUID() });
      },
      "d1 migrations apply": () => {
        demand(state.databases.length > 0 && args.includes("--remote"), "Couldn't find a D1 DB");
        state.isMigrated = true;
      },
      "r2 bucket info": () => demand(state.buckets.includes(args[3]), "The bucket does not exist. [code: 10006]"),
      "r2 bucket create": () => demand(state.buckets.push(args[3]) === 1, "The bucket already exists. [code: 10004]"),
      "queues info": () => demand(state.queues[args[2]], `Queue "${args[2]}" does not exist.`),
      "queues create": () => {
        demand(!state.queues[args[2]], "The queue name is already taken.");
        state.queues[args[2]] = 86_400;
      },
      "queues update": () => {
        demand(!isFreePlan, "The specified queue settings are invalid.");
        state.queues[args[2]] = Number(args.at(-1));
      },
      deploy: () => deploy(role, args, env.WRANGLER_OUTPUT_FILE_PATH),
    };
    return commands[Object.keys(commands).find((name) => args.join(" ").startsWith(name))]();
  }

  const wrangler: Wrangler = async (args, options) => {
    calls.push(args);
    try {
      const fault = fake.fault(args);
      demand(!fault, fault);
      return { ok: true, stdout: JSON.stringify(run(args, options?.env) ?? {}, null, 2), stderr: "" };
    } catch (error) {
      return { ok: false, stdout: "", stderr: complaint(error.message) };
    }
  };
  return Object.assign(fake, { wrangler });
}
