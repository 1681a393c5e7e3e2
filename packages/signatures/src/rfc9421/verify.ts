import { explainMismatch, isSignedBy, selectKeys } from "../check-signature.ts";
import { checkContentDigest, contentDigestOf, sha256Base64 } from "../digest.ts";
import { NO_BYTES, utf8 } from "../encode.ts";
import { invalid, quote, SignatureError } from "../errors.ts";
import type { Jwk } from "../keys.ts";
import { remember } from "../remember.ts";
import { type OnStep, type ReceivedRequest, readerOf, type Verified } from "../request.ts";
import { buildSignatureBase, type Message } from "./build-base.ts";
import { type Coverage, checkCoverage, coveredNames, strictComponents } from "./check-coverage.ts";
import { checkParameters } from "./check-parameters.ts";
import { type LabelledSignature, parseSignatureInput, serializeSignatureInput, splitSignatures } from "./parse.ts";

export interface VerifyRequestOptions extends ReceivedRequest {
  /** The keys of the sender's profile. Pass the same objects each time, and each is imported only once. */
  keys: readonly Jwk[];
  coverage?: Coverage;
  /** In milliseconds. */
  now?: number;
  onStep?: OnStep;
}

const parseUrl = remember((url) => new URL(url));

/**
 * Verifies a request's RFC 9421 signatures and its Content-Digest. One valid signature is enough.
 *
 * @throws {SignatureError} saying what the sender has to fix.
 * @example
 * const { keyId, warnings } = await verifyRequest({ method, url, headers, body, keys: profile.keys });
 */
export async function verifyRequest(options: VerifyRequestOptions): Promise<Verified> {
  const { method, url, body = NO_BYTES, onStep } = options;
  const message = { method, url: typeof url === "string" ? parseUrl(url) : url, headers: readerOf(options.headers) };
  const signatures = splitSignatures(message.headers);
  const digest = await sha256Base64(body);
  const failures: SignatureError[] = [];
  for (const signature of signatures) {
    try {
      return await verifyOne(signature, message, digest, options);
    } catch (error) {
      if (!(error instanceof SignatureError)) throw error;
      if (signatures.length > 1) {
        onStep?.({ title: `Signature ${signature.label}`, ok: false, detail: error.message });
        error.message = `Signature ${quote(signature.label)}: ${error.message}`;
      }
      failures.push(error);
    }
  }
  throw mostTelling(failures);
}

async function verifyOne(
  { label, input, signature }: LabelledSignature,
  message: Message,
  digest: string,
  { body, keys, coverage = "compatible", now = Date.now(), onStep }: VerifyRequestOptions,
): Promise<Verified> {
  const parsed = parseSignatureInput(input);
  if (!signature)
    throw invalid(`Signature has no member ${quote(label)} of the form ${label.slice(0, 40)}=:<base64>:.`);
  const { keyId, alg, created } = checkParameters(parsed.parameters, now);
  onStep?.({ title: "Signature-Input", ok: true, detail: `${label}=${input}` });

  // Only a GET or HEAD may go without a digest: an empty POST could be a signed one that lost its body on the way.
  const hasBody = Boolean(body?.length) || (message.method !== "GET" && message.method !== "HEAD");
  const covered = coveredNames(parsed.components);
  const warnings = checkCoverage(covered, strictComponents(message, hasBody), coverage);
  onStep?.({ title: "Coverage", ok: true, detail: `Enough for ${coverage}: ${covered.join(" ")}` });

  if (covered.includes("content-digest")) {
    checkContentDigest(message.headers.get("content-digest"), digest);
    onStep?.({ title: "Content-Digest", ok: true, detail: `The body hashes to ${contentDigestOf(digest)}` });
  }

  const base = buildSignatureBase(message, parsed.components, input);
  onStep?.({ title: "Signature base", ok: true, detail: base });

  const candidates = selectKeys(keys, keyId, alg);
  onStep?.({ title: "Key", ok: true, detail: `${quote(keyId)} is a ${candidates[0]?.algorithm.curve} key.` });

  if (!(await isSignedBy(candidates, signature, utf8(base)))) {
    // Nearly every sender signs its header as written. One that adds spaces may have signed the strict spelling.
    const strictInput = serializeSignatureInput(parsed);
    const strictBase = strictInput !== input && buildSignatureBase(message, parsed.components, strictInput);
    if (!strictBase || !(await isSignedBy(candidates, signature, utf8(strictBase)))) {
      const target = quote(message.url.origin + message.url.pathname);
      throw await explainMismatch(candidates, signature, `the RFC 9421 base for ${message.method} ${target}`);
    }
  }
  onStep?.({ title: "Signature", ok: true, detail: "It verifies over the signature base." });
  const signedAt = created === undefined ? undefined : created * 1000;
  return { scheme: "rfc9421", digest, keyId, covered, signedAt, warnings };
}

/** A signature under a foreign key or algorithm is often a proxy's own, so the others say more. */
function mostTelling(failures: SignatureError[]): SignatureError {
  const failure =
    failures.find(({ code }) => code === "digest_mismatch") ??
    failures.find(({ code }) => code === "signature_invalid") ??
    (failures[0] as SignatureError);
  const unknownKeyIds = failures.flatMap((each) => each.unknownKeyIds);
  return new SignatureError(failure.code, failure.message, unknownKeyIds);
}
