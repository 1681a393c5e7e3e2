import { invalid } from "../errors.ts";
import type { SignatureWarning } from "../request.ts";
import type { Message } from "./build-base.ts";
import type { Component } from "./parse.ts";

/** `strict` demands UCP's whole list. `compatible` demands the method, target and digest, and warns of the rest. */
export type Coverage = "compatible" | "strict";

const HEADERS_WHERE_PRESENT = ["ucp-agent", "signature-agent", "idempotency-key"];

/** The member that has to be signed when only one member of a dictionary is. */
const DECISIVE_MEMBERS = new Map([
  ["content-digest", "sha-256"],
  ["ucp-agent", "profile"],
]);

/** What UCP asks a signature on this request to cover. */
export function strictComponents({ url, headers }: Message, hasBody: boolean): string[] {
  const names = ["@method", "@authority", "@path"];
  if (url.search) names.push("@query");
  for (const name of HEADERS_WHERE_PRESENT) if (headers.get(name) !== null) names.push(name);
  if (hasBody) names.push("content-digest", "content-type");
  return names;
}

/** `"content-digest";key="md5"` names the header, but leaves the member that is checked open to change. */
export function coveredNames(components: readonly Component[]): string[] {
  const names: string[] = [];
  for (const { name, parameters } of components) {
    const member = parameters.get("key");
    if (member === undefined || name === "signature-agent" || member === DECISIVE_MEMBERS.get(name)) names.push(name);
  }
  return names;
}

/** @throws {SignatureError} naming each component that must be covered and is not. */
export function checkCoverage(covered: string[], wanted: string[], coverage: Coverage): SignatureWarning[] {
  let missing = wanted.filter((name) => !covered.includes(name));
  if (missing.length === 0) return [];
  if (coverage === "strict") {
    throw invalid(`The signature does not cover ${list(missing)}. Strict coverage expects ${list(wanted)}.`);
  }
  if (covered.includes("@target-uri")) missing = missing.filter((name) => !/^@(authority|path|query)$/.test(name));
  const essential = missing.filter((name) => /^(@method|@authority|@path|content-digest)$/.test(name));
  if (essential.length > 0) {
    throw invalid(
      `The signature does not cover ${list(essential)}. Expected at least "@method", "content-digest" (its sha-256), ` +
        'and either "@authority" with "@path" or "@target-uri".',
    );
  }
  if (missing.length === 0) return [];
  const content = `The signature does not cover ${list(missing)}, as UCP requires. Add each to Signature-Input.`;
  return [{ code: "signature_coverage", content }];
}

function list(names: string[]): string {
  return names.map((name) => `"${name}"`).join(", ");
}
