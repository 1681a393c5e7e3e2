import {
  type Dictionary,
  isInnerList,
  type Parameters,
  parseDictionary,
  parseItem,
  parseList,
  serializeItem,
  serializeParameters,
} from "structured-headers";
import type { Bytes } from "../encode.ts";
import { invalid, quote, SignatureError } from "../errors.ts";
import { remember } from "../remember.ts";
import type { HeaderReader } from "../request.ts";

const MAX_SIGNATURES = 8;
const MAX_COMPONENTS = 64;
const MAX_HEADER_LENGTH = 16_384;

export interface Component {
  name: string;
  parameters: Parameters;
  /** As it starts its line of the signature base, such as `"@query-param";name="shop"`. */
  identifier: string;
}

/** One member of Signature-Input, not yet parsed, and the member of Signature with the same label. */
export interface LabelledSignature {
  label: string;
  input: string;
  signature: Bytes | undefined;
}

export interface SignatureInput {
  components: readonly Component[];
  parameters: Parameters;
}

/** Runs of text up to a comma that is not inside a string. */
const MEMBER = /(?:[^,"]|"(?:[^"\\]|\\.)*"?)+/g;
const LABELLED = /^([a-z*][a-z0-9_.*-]*)=(.*)$/;
const LIST_AND_PARAMETERS = /^(\((?:[^)"]|"(?:[^"\\]|\\.)*")*\))(;.*)?$/;

const INPUT_EXAMPLE = 'Expected the form sig1=("@method" "@authority" "@path" "content-digest");keyid="key-1".';

export function splitSignatures(headers: HeaderReader): LabelledSignature[] {
  const inputs = splitInputs(requiredHeader(headers, "Signature-Input"));
  const signatures = parseSignatures(requiredHeader(headers, "Signature"));
  if (inputs.length === 0) throw invalid(`Signature-Input is not an RFC 9421 dictionary. ${INPUT_EXAMPLE}`);
  const count = Math.max(inputs.length, signatures.size);
  if (count > MAX_SIGNATURES) throw invalid(`The request has ${count} signatures. Send at most ${MAX_SIGNATURES}.`);
  return inputs.map(([label, input]) => {
    const value = signatures.get(label)?.[0];
    return { label, input, signature: value instanceof ArrayBuffer ? new Uint8Array(value) : undefined };
  });
}

/** Members are split before they are parsed, so that a malformed signature does not spoil a good one beside it. */
const splitInputs = remember((header) => {
  const inputs = new Map<string, string>();
  for (const member of header.match(MEMBER) ?? []) {
    const [, label, input = ""] = LABELLED.exec(member.trim()) ?? [];
    if (label) inputs.set(label, input);
  }
  return [...inputs];
});

function requiredHeader(headers: HeaderReader, name: string): string {
  const value = headers.get(name.toLowerCase());
  if (!value) {
    throw new SignatureError("signature_missing", `${name} is missing. RFC 9421 needs Signature-Input and Signature.`);
  }
  if (value.length > MAX_HEADER_LENGTH) throw invalid(`${name} is longer than ${MAX_HEADER_LENGTH} characters.`);
  return value;
}

function parseSignatures(header: string): Dictionary {
  try {
    return parseDictionary(header);
  } catch {
    throw invalid("Signature is not an RFC 9421 dictionary. Expected sig1=:<base64>: with the colons, not base64url.");
  }
}

/** A busy sender repeats the whole input within each second, and the list of components always. */
export const parseSignatureInput: (input: string) => SignatureInput = remember((input) => {
  try {
    const [, list = "", parameters = ""] = LIST_AND_PARAMETERS.exec(input) ?? [];
    // Any bare item will do to carry the parameters through the parser.
    return { components: parseComponents(list), parameters: parseItem(`?1${parameters}`)[1] };
  } catch (error) {
    throw error instanceof SignatureError ? error : invalid(`Signature-Input is malformed. ${INPUT_EXAMPLE}`);
  }
});

const parseComponents = remember((text): readonly Component[] => {
  const [list] = parseList(text);
  if (!list || !isInnerList(list)) throw new SyntaxError();
  if (list[0].length > MAX_COMPONENTS) throw invalid(`Signature-Input lists more than ${MAX_COMPONENTS} components.`);
  const seen = new Set<string>();
  return list[0].map(([name, parameters]) => {
    if (typeof name !== "string") throw new SyntaxError();
    if (!/^@?[a-z0-9!#$%&'*+.^_`|~-]+$/.test(name)) {
      throw invalid(
        `The component ${quote(name)} in Signature-Input must be a header name in lower case, or start with @.`,
      );
    }
    const identifier = serializeItem([name, parameters]);
    if (seen.has(identifier)) throw invalid(`Signature-Input lists the component ${quote(name)} twice.`);
    seen.add(identifier);
    return { name, parameters, identifier };
  });
});

/** The spelling that RFC 9421 section 2.3 puts in the base, whatever spacing the header has. */
export function serializeSignatureInput({ components, parameters }: SignatureInput): string {
  return `(${components.map(({ identifier }) => identifier).join(" ")})${serializeParameters(parameters)}`;
}
