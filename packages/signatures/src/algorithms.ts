export type Curve = "P-256" | "P-384" | "Ed25519";

export interface Algorithm {
  curve: Curve;
  keyType: "EC" | "OKP";
  /** Its name in RFC 9421's registry. */
  httpName: string;
  /** Its names in JOSE. Waybill signs with the first. */
  joseNames: readonly [string, ...string[]];
  signatureBytes: number;
  webCrypto: { name: string; hash?: string; namedCurve?: string };
}

/** A key's curve decides its algorithm. Nothing in a request can choose another. */
export const ALGORITHMS: readonly Algorithm[] = [
  {
    curve: "P-256",
    keyType: "EC",
    httpName: "ecdsa-p256-sha256",
    joseNames: ["ES256"],
    signatureBytes: 64,
    webCrypto: { name: "ECDSA", hash: "SHA-256", namedCurve: "P-256" },
  },
  {
    curve: "P-384",
    keyType: "EC",
    httpName: "ecdsa-p384-sha384",
    joseNames: ["ES384"],
    signatureBytes: 96,
    webCrypto: { name: "ECDSA", hash: "SHA-384", namedCurve: "P-384" },
  },
  {
    curve: "Ed25519",
    keyType: "OKP",
    httpName: "ed25519",
    joseNames: ["EdDSA", "Ed25519"],
    signatureBytes: 64,
    webCrypto: { name: "Ed25519" },
  },
];

export function algorithmOfKey({ kty, crv }: { kty?: string; crv?: string }): Algorithm | undefined {
  return ALGORITHMS.find(({ keyType, curve }) => keyType === kty && curve === crv);
}

/** Takes either family of names, since senders mix them up. */
export function algorithmNamed(name: string): Algorithm | undefined {
  return ALGORITHMS.find(({ httpName, joseNames }) => httpName === name || joseNames.includes(name));
}
