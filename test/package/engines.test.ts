import { readFileSync } from "node:fs";
import semver from "semver";
import { expect, it } from "vitest";
import { packageFile } from "../../src/base/package-files.ts";

const read = (name) => JSON.parse(readFileSync(packageFile(name), "utf8"));

it("claims no Node that a dependency excludes", () => {
  const ours = read("package.json").engines.node;
  // The optional ones are each for one platform.
  const excluding = Object.entries(read("package-lock.json").packages).filter(
    ([, { dev, optional, engines }]) => !dev && !optional && engines?.node && !semver.subset(ours, engines.node),
  );
  expect(excluding.map(([name, { engines }]) => `${name} needs ${engines.node}`)).toEqual([]);
});
