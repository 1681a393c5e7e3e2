// Three verifiers in one Worker, on the same WebCrypto key. Each checks the body's digest and the signature.
import { verifyRequest } from "@waybill/signatures";
import { verifySignature } from "http-message-sig";
import { httpbis } from "http-message-signatures";

const algorithm = "ecdsa-p256-sha256";
let key: CryptoKey;
let keys: never[];
let webhooks = [];

const verify = (data, signature) => crypto.subtle.verify({ name: "ECDSA", hash: "SHA-256" }, key, signature, data);

async function checkDigest({ headers, body }) {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", body)).toBase64();
  if (headers["content-digest"] !== `sha-256=:${digest}:`) throw new Error("The digest differs");
}

const VERIFIERS = {
  waybill: ({ url, headers, body }) => verifyRequest({ method: "POST", url, headers, body, keys }),

  async "http-message-signatures"(webhook) {
    await checkDigest(webhook);
    const message = { method: "POST", url: webhook.url, headers: webhook.headers };
    if (!(await httpbis.verifyMessage({ keyLookup: async () => ({ verify }) }, message))) throw new Error("Refused");
  },

  async "http-message-sig"(webhook) {
    await checkDigest(webhook);
    const policy = { algorithms: [algorithm], requiredComponents: ["content-digest"], requiredParameters: [] };
    await verifySignature(webhook.request, { policy, resolveVerifier: () => ({ algorithm, verify }) });
  },
};

export default {
  async fetch(request: Request): Promise<Response> {
    if (request.method === "PUT") {
      const input = await request.json();
      keys = [input.key];
      key = await crypto.subtle.importKey("jwk", input.key, { name: "ECDSA", namedCurve: "P-256" }, false, ["verify"]);
      webhooks = input.webhooks.map(({ url, headers, text }) => ({
        url,
        headers,
        body: new TextEncoder().encode(text),
        request: new Request(url, { method: "POST", headers }),
      }));
    } else {
      for (const webhook of webhooks) await VERIFIERS[new URL(request.url).pathname.slice(1)](webhook);
    }
    return new Response(null, { status: 204 });
  },
};
