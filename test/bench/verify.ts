import { generateSigningKey, publicJwkOf, signRequest } from "@waybill/signatures";
import { build as bundle } from "esbuild";
import { alternate, type Figure, ratioOf, secondsOf, sum, whole } from "./figure.ts";
import { merchantOf, STEPS, variedOrder } from "./orders.ts";
import { scriptWorker, withWorkerd } from "./workbench.ts";

const WEBHOOKS = 500;

export async function measureVerification(): Promise<Figure[]> {
  const key = await generateSigningKey();
  const url = "https://edge.example/webhooks/ucp/orders";
  const webhooks = await Promise.all(
    Array.from({ length: WEBHOOKS }, async (_, n) => {
      const text = JSON.stringify(variedOrder(n, n % STEPS));
      const headers = { "ucp-agent": `profile="${merchantOf(n)}"` };
      // A `created` of its own keeps each Signature-Input from being answered out of a cache.
      const created = Math.floor(Date.now() / 1000) - n;
      return {
        url,
        text,
        headers: await signRequest({ method: "POST", url, headers, body: Buffer.from(text), key, created }),
      };
    }),
  );
  const { outputFiles } = await bundle({
    entryPoints: [`${import.meta.dirname}/verifiers.worker.ts`],
    bundle: true,
    format: "esm",
    write: false,
    // http-message-signatures requires two of Node's modules for algorithms of its own, which are not used here.
    external: ["crypto", "constants"],
    banner: { js: "const require = () => ({});" },
  });
  const worker = scriptWorker("verifiers", outputFiles[0]?.text ?? "");
  const rounds = await withWorkerd({ workers: [worker] }, async (miniflare) => {
    const call = async (path: string, init = {}): Promise<void> => {
      const response = await miniflare.dispatchFetch(`http://bench/${path}`, init);
      if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
    };
    await call("", { method: "PUT", body: JSON.stringify({ key: publicJwkOf(key), webhooks }) });
    const timed = (name: string) => (): Promise<number> => secondsOf(() => call(name));
    return alternate(4, {
      ours: timed("waybill"),
      first: timed("http-message-signatures"),
      second: timed("http-message-sig"),
    });
  });
  const rate = (seconds: number[]): number => (seconds.length * WEBHOOKS) / sum(seconds);
  return [
    ratioOf(
      "verify_rate",
      rounds,
      [({ ours }) => rate(ours), ({ first, second }) => Math.max(rate(first), rate(second))],
      (a, b) => `${whole(a)}/s against ${whole(b)}/s`,
    ),
  ];
}
