import { writeFile } from "node:fs/promises";
import type { Wrangler, WranglerResult } from "../wrangler.ts";

const SOME_ID = "00000000-0000-0000-0000-000000000000";

const answer = (stdout = ""): WranglerResult => ({ ok: true, stdout, stderr: "" });
const absent = (stderr: string): WranglerResult => ({ ok: false, stdout: "", stderr });

/**
 * Answers as a new account would, so that a dry run takes the very path of a first deploy. Only `deploy` reaches the
 * real wrangler, with `--dry-run`, which bundles the Worker and checks its configuration without an account.
 */
export function rehearse(wrangler: Wrangler): { wrangler: Wrangler; commands: string[] } {
  const commands: string[] = [];
  const databases: object[] = [];

  const pretend: Wrangler = async (args, { env } = {}) => {
    const shown = args.map((arg, index) => (args[index - 1] === "--secrets-file" ? "<temporary file>" : arg));
    const command = shown.join(" ");
    commands.push(`wrangler ${command}`);

    if (command.startsWith("secret list")) return absent(`Worker "${args[3]}" not found.`);
    if (command.startsWith("queues info")) return absent(`Queue "${args[2]}" does not exist.`);
    if (command.startsWith("r2 bucket info")) return absent("[code: 10006]");
    if (command.startsWith("d1 create")) databases.push({ name: args[2], uuid: SOME_ID });
    if (command.startsWith("d1 list")) return answer(JSON.stringify(databases));
    if (args[0] !== "deploy") return answer();

    const entry = { type: "deploy", targets: [`https://waybill-${args[2]}.your-subdomain.workers.dev`] };
    await writeFile(String(env?.WRANGLER_OUTPUT_FILE_PATH), JSON.stringify(entry));
    return wrangler([...args, "--dry-run"]);
  };
  return { wrangler: pretend, commands };
}
