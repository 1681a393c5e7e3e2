import { BaseSequencer, type TestSpecification } from "vitest/node";

/** Each project's files stay together, because a worker starts afresh whenever it changes project. */
const PROJECTS = ["workerd", "node", "pure"];
/** Its starts of wrangler wait for each other, so it takes half of the whole run. */
const LONGEST = /\/test\/cli\/deploy\.test\.ts$/;
const LONG = /\/(test\/(faults|limits|cli)|packages\/changes)\//;

/** Starts the long files early and ends with the short pure ones, so that no core idles at the end. */
export class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ project, moduleId }: TestSpecification): number =>
      LONGEST.test(moduleId) ? -1 : PROJECTS.indexOf(project.name) * 2 + (LONG.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}
