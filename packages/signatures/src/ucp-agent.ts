import { parseDictionary } from "structured-headers";

/** The `profile` member of a `UCP-Agent` header, or `undefined` if that is no dictionary with such a string. */
export function readAgentProfile(header: string): string | undefined {
  try {
    const profile = parseDictionary(header).get("profile")?.[0];
    return typeof profile === "string" ? profile : undefined;
  } catch {
    return undefined;
  }
}
