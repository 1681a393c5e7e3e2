import { readSettings, SETTING_NAMES, type Settings } from "@waybill/runtime";
import { signDetachedJws } from "@waybill/signatures";
import { sizeProblem } from "../deploy/setting-size.ts";
import type { Environment } from "../environment.ts";
import { reasonOf } from "../errors.ts";
import { readRunnerOptions } from "../local/options.ts";
import { type Check, fail, pass, warn } from "../terminal/checks.ts";

const RUNNER_SETTINGS = [
  "WAYBILL_PORT",
  "WAYBILL_DASHBOARD_PORT",
  "WAYBILL_STATE_DIR",
  "WAYBILL_OFFLINE",
  "WAYBILL_DATABASES",
];
const KNOWN = new Set([...SETTING_NAMES, ...RUNNER_SETTINGS, "WAYBILL_URL", "WAYBILL_TOKEN"]);

/** Reports every bad setting, where starting reports only the first. It never shows a value. */
export async function checkSettings(environment: Environment): Promise<Check[]> {
  const names = Object.keys(environment).filter((name) => name.startsWith("WAYBILL_") || KNOWN.has(name));
  const { WAYBILL_PORT, WAYBILL_DASHBOARD_PORT } = environment;
  const checks = names.sort().map((name) => {
    if (!KNOWN.has(name)) return warn(name, "Waybill has no such setting. Is it misspelled?");
    try {
      // The ports are judged together, since they must differ.
      readRunnerOptions(
        name.endsWith("_PORT") ? { WAYBILL_PORT, WAYBILL_DASHBOARD_PORT } : { [name]: environment[name] },
      );
      const problem = sizeProblem(environment[name]);
      return problem ? warn(name, `It is too large to deploy. ${problem}`) : pass(name, "is valid");
    } catch (error) {
      return fail(name, reasonOf(error));
    }
  });
  if (checks.some(({ status }) => status === "fail")) return checks;
  if (checks.length === 0) return [pass("Settings", "None is set, so the defaults apply.")];

  const settings = readSettings(environment);
  return [...checks, ...checkTogether(settings), ...(await checkSigningKey(settings))];
}

function checkTogether(settings: Settings): Check[] {
  const checks: Check[] = [];
  if (settings.WAYBILL_READ_TOKEN && settings.WAYBILL_READ_TOKEN === settings.WAYBILL_ADMIN_TOKEN) {
    checks.push(
      fail(
        "Tokens",
        "WAYBILL_READ_TOKEN equals WAYBILL_ADMIN_TOKEN, so it only reads, and no token can change anything.",
      ),
    );
  }
  if (Boolean(settings.WAYBILL_ACCESS_TEAM) !== Boolean(settings.WAYBILL_ACCESS_AUDIENCE)) {
    checks.push(fail("Cloudflare Access", "It needs both WAYBILL_ACCESS_TEAM and WAYBILL_ACCESS_AUDIENCE."));
  }
  if (Boolean(settings.SHOPIFY_CLIENT_ID) !== settings.SHOPIFY_CLIENT_SECRET.length > 0) {
    checks.push(
      warn("Shopify", "Receiving needs SHOPIFY_CLIENT_SECRET. Asking for orders needs SHOPIFY_CLIENT_ID too."),
    );
  }
  return checks;
}

async function checkSigningKey({ WAYBILL_SIGNING_KEY: key }: Settings): Promise<Check[]> {
  if (!key) return [];
  return signDetachedJws({ body: new Uint8Array(1), key }).then(
    () => [pass("Signing key", `${key.kid} can sign`)],
    () => [fail("Signing key", `The members of WAYBILL_SIGNING_KEY do not make a ${key.crv} key.`)],
  );
}
