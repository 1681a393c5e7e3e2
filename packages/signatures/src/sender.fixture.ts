// A sender built on node:crypto and string templates, so that it shares no code with the verifier.
import { createHash, generateKeyPairSync, sign } from "node:crypto";

export const WEBHOOK_URL = "https://platform.example/webhooks/ucp/orders";
export const BODY = Buffer.from('{"id":"1042","note":"café"}');
export const CURVES = ["P-256", "P-384", "Ed25519"];
export const STRICT = ["@method", "@authority", "@path", "ucp-agent", "content-digest", "content-type"];

export function newKey(curve = "P-256", kid = `key-${curve}`) {
  const pair = curve === "Ed25519" ? generateKeyPairSync("ed25519") : generateKeyPairSync("ec", { namedCurve: curve });
  const hash = { "P-256": "sha256", "P-384": "sha384" }[curve] ?? null;
  return {
    ...pair,
    jwk: { ...pair.publicKey.export({ format: "jwk" }), kid },
    privateJwk: { ...pair.privateKey.export({ format: "jwk" }), kid },
    sign: (data, dsaEncoding = "ieee-p1363") => sign(hash, Buffer.from(data), { key: pair.privateKey, dsaEncoding }),
  };
}

export const hashOf = (body, algorithm = "sha256") => createHash(algorithm).update(body).digest("base64");

export function unsignedHeaders(body = BODY) {
  return {
    "content-type": "application/json",
    "ucp-agent": 'profile="https://shop.example/.well-known/ucp"',
    "content-digest": `sha-256=:${hashOf(body)}:`,
  };
}

/** A component is a name, or `[identifier, value]` to spell out its line of the base. */
export function signed(key, options = {}) {
  const { url = WEBHOOK_URL, body = BODY, components = STRICT, label = "sig1", encoding } = options;
  const { parameters = `;keyid="${key.jwk.kid}"` } = options;
  const headers = { ...unsignedHeaders(body), ...options.headers };
  const { host, pathname, search } = new URL(url);
  const derived = { "@method": "POST", "@authority": host, "@path": pathname, "@query": search, "@target-uri": url };
  const lines = components.map((name) => (Array.isArray(name) ? name : [`"${name}"`, derived[name] ?? headers[name]]));
  const input = `(${lines.map(([identifier]) => identifier).join(" ")})${parameters}`;
  const base = [...lines, ['"@signature-params"', input]].map((line) => line.join(": ")).join("\n");
  headers["signature-input"] = `${label}=${input}`;
  headers.signature = `${label}=:${key.sign(base, encoding).toString("base64")}:`;
  return { method: "POST", url, headers, body, keys: [key.jwk], base };
}

export function signedJws(key, header = {}, { body = BODY, encoding } = {}) {
  const fields = { alg: "ES256", kid: key.jwk.kid, b64: false, crit: ["b64"], ...header };
  const head = Buffer.from(JSON.stringify(fields)).toString("base64url");
  const payload = fields.b64 === false ? body : Buffer.from(body.toString("base64url"));
  return `${head}..${key.sign(Buffer.concat([Buffer.from(`${head}.`), payload]), encoding).toString("base64url")}`;
}

export const withHeaders = (request, headers) => ({ ...request, headers: { ...request.headers, ...headers } });

/** The refusal as `code: message`, for matching both at once. */
export const refusalOf = (verification) =>
  verification.then(
    () => "accepted",
    (error) => `${error.code}: ${error.message}`,
  );
