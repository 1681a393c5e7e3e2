import type { Parameters } from "structured-headers";
import { invalid } from "../errors.ts";

const CLOCK_SKEW_SECONDS = 300;

export interface SignatureParameters {
  keyId: string;
  alg: string | undefined;
  /** In seconds. */
  created: number | undefined;
}

/**
 * Reads the parameters of RFC 9421 section 2.3. `created` has no maximum age: senders retry for days with the
 * signature that they first made, and a repeated webhook is harmless.
 */
export function checkParameters(parameters: Parameters, now: number): SignatureParameters {
  const keyId = stringParameter(parameters, "keyid");
  if (!keyId) throw invalid('Signature-Input has no keyid. Expected ;keyid="<the kid of a key in the profile>".');
  const created = timeParameter(parameters, "created");
  const expires = timeParameter(parameters, "expires");
  const seconds = Math.floor(now / 1000);
  if (created !== undefined && created > seconds + CLOCK_SKEW_SECONDS) {
    throw invalid(`The signature's created (${created}) is in the future. Expected Unix seconds, now ${seconds}.`);
  }
  if (expires !== undefined && expires < seconds - CLOCK_SKEW_SECONDS) {
    throw invalid(`The signature has expired: expires is ${expires}, and now is ${seconds}. Sign each retry afresh.`);
  }
  return { keyId, alg: stringParameter(parameters, "alg"), created };
}

function stringParameter(parameters: Parameters, name: string): string | undefined {
  const value = parameters.get(name);
  if (value === undefined || typeof value === "string") return value;
  throw invalid(`The parameter ${name} in Signature-Input must be a string in double quotes.`);
}

function timeParameter(parameters: Parameters, name: string): number | undefined {
  const value = parameters.get(name);
  if (value === undefined || (typeof value === "number" && Number.isInteger(value) && value >= 0)) return value;
  throw invalid(`The parameter ${name} in Signature-Input must be a whole number of Unix seconds, without quotes.`);
}
