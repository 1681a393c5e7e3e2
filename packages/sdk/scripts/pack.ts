/** Builds the `waybill-sdk` tarball in the folder given, or else in the current one, and prints its path. */
import { execFileSync, execSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { build } from "esbuild";
import { inlineTypes } from "./inline-types.ts";

const SDK = join(import.meta.dirname, "..");
const ROOT = join(SDK, "../..");

// npm runs a script in the root, and tells where it was called from.
const destination = resolve(process.env.INIT_CWD ?? "", process.argv[2] ?? "");
const scratch = mkdtempSync(join(tmpdir(), "waybill-sdk-"));
const staged = join(scratch, "package");
try {
  mkdirSync(staged);
  await buildCode();
  buildTypes();
  describePackage();
  const name = execSync("npm pack --silent", { cwd: staged, encoding: "utf8" }).trim();
  mkdirSync(destination, { recursive: true });
  copyFileSync(join(staged, name), join(destination, name));
  console.log(join(destination, name));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

async function buildCode(): Promise<void> {
  const { metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: [join(SDK, "src/index.ts")],
    outfile: join(staged, "index.js"),
    bundle: true,
    format: "esm",
    platform: "neutral",
    target: "es2022",
    metafile: true,
  });
  const bundled = Object.values(metafile.outputs).flatMap(({ inputs }) => Object.entries(inputs));
  const [stray] = bundled.find(([path, { bytesInOutput }]) => bytesInOutput > 0 && path.includes("node_modules")) ?? [];
  if (stray) throw new Error(`The SDK has no dependencies, but ${stray} was bundled.`);
}

function buildTypes(): void {
  const emitted = join(scratch, "types");
  const tsc = [join(ROOT, "node_modules/typescript/bin/tsc"), "-p", join(SDK, "scripts/tsconfig.types.json")];
  execFileSync(process.execPath, [...tsc, "--outDir", emitted], { stdio: ["ignore", 2, 2] });
  for (const file of readdirSync(join(emitted, "sdk/src"))) {
    const source = readFileSync(join(emitted, "sdk/src", file), "utf8");
    const declarations = (file === "types.d.ts" ? inlineTypes(source) : source).replace(
      /(["'])(\.\/[\w-]+)\.ts\1/g,
      '"$2.js"',
    );
    const [stray] = /(from |import\()["'](?!\.\/)[^"']+["']/.exec(declarations) ?? [];
    if (stray) throw new Error(`${file} would not resolve once published (${stray}). Name the type in src/types.ts.`);
    writeFileSync(join(staged, file), declarations);
  }
}

function describePackage(): void {
  const manifestIn = (folder: string) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const { version, license } = manifestIn(ROOT);
  const manifest = {
    name: "waybill-sdk",
    version,
    description: manifestIn(SDK).description,
    license,
    type: "module",
    sideEffects: false,
    types: "./index.d.ts",
    exports: { ".": { types: "./index.d.ts", default: "./index.js" }, "./package.json": "./package.json" },
  };
  writeFileSync(join(staged, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
  copyFileSync(join(ROOT, "LICENSE"), join(staged, "LICENSE"));
  // The manual's other pages are not in the tarball, so a link to one becomes its name.
  const manual = readFileSync(join(ROOT, "docs/sdk.md"), "utf8");
  writeFileSync(
    join(staged, "README.md"),
    manual.replace(/\[([^\]]+)\]\(([\w-]+\.md)[^)]*\)/g, "$1 (Waybill's `docs/$2`)"),
  );
}
