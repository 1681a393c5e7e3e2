import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";

const root = join(import.meta.dirname, "../..");
const readJson = (path) => JSON.parse(readFileSync(join(root, path), "utf8"));
const { dependencies, devDependencies } = readJson("package.json");

test("npm can read every version in the root package.json", () => {
  const versions = Object.values({ ...dependencies, ...devDependencies });
  expect(versions.filter((version) => !/^\d+\.\d+\.\d+$/.test(version))).toEqual([]);
});

test("the published package depends on the versions that the workspace is tested with", () => {
  const shared = globSync("packages/*/package.json", { cwd: root }).flatMap((manifest) =>
    Object.keys(readJson(manifest).dependencies)
      .filter((name) => name in dependencies)
      .map((name) => [name, readJson(join(manifest, "../node_modules", name, "package.json")).version]),
  );
  expect(shared.length).toBeGreaterThan(0);
  expect(shared).toEqual(shared.map(([name]) => [name, dependencies[name]]));
});
