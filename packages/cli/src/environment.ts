import { resolve } from "node:path";
import { parseEnv } from "node:util";
import { readSettings, SETTING_NAMES } from "@waybill/runtime";
import { profileExtensionProblem } from "@waybill/ucp";
import { CliError, EXIT, reasonOf } from "./errors.ts";
import { readIfPresent } from "./files.ts";
import type { SettingValues } from "./secrets.ts";

export type Environment = Record<string, string | undefined>;

/** The process's variables over those of `.dev.vars` in the working folder. A blank value counts as unset. */
export async function loadEnvironment(): Promise<Environment> {
  const file = (await readIfPresent(resolve(".dev.vars"))) ?? "";
  return { ...withoutBlanks(parseEnv(file.replace(/^\uFEFF/, ""))), ...withoutBlanks(process.env) };
}

export function withoutBlanks(environment: Environment): Environment {
  const trimmed = Object.entries(environment).map(([name, value]) => [name, value?.trim()]);
  return Object.fromEntries(trimmed.filter(([, value]) => value));
}

/** The Workers' settings among the variables, checked just as the Workers will check them. */
export function settingsIn(environment: Environment): SettingValues {
  const given = SETTING_NAMES.filter((name) => environment[name] !== undefined);
  const settings = Object.fromEntries(given.map((name) => [name, environment[name]]));
  const problem = problemWith(settings);
  if (problem) throw badSetting(problem);
  return settings;
}

function problemWith(settings: SettingValues): string | undefined {
  try {
    return profileExtensionProblem(readSettings(settings).WAYBILL_PROFILE);
  } catch (error) {
    return reasonOf(error);
  }
}

/** On this machine loopback is allowed unless the operator says otherwise. */
export function allowsLoopback({ WAYBILL_ALLOW_LOOPBACK = "true" }: Environment): boolean {
  return readSettings(settingsIn({ WAYBILL_ALLOW_LOOPBACK })).WAYBILL_ALLOW_LOOPBACK;
}

export function badSetting(message: string): CliError {
  return new CliError("bad_setting", message, EXIT.usage);
}
