// Workers have node:zlib, but their type package leaves it to Node's, whose globals clash with theirs.
declare module "node:zlib" {
  interface Options {
    dictionary?: Uint8Array;
    level?: number;
    memLevel?: number;
    windowBits?: number;
    chunkSize?: number;
    maxOutputLength?: number;
  }
  export function deflateRawSync(bytes: Uint8Array, options?: Options): Uint8Array;
  export function inflateRawSync(bytes: Uint8Array, options?: Options): Uint8Array;
  export function unzipSync(bytes: Uint8Array, options?: Options): Uint8Array;
}
