/** A proof takes each class for a channel of its own. That is untrue where a virtual channel belongs to two classes. */
import type { Loadable } from "../../experiments/index.js";
import type { RouterSettings } from "../../network/index.js";
import { classRangesIn, classesOfVc, listVcRanges } from "../../router/index.js";

/** Why the proof does not cover these routers, if it does not. */
export function mixedClasses(
  router: RouterSettings,
  programs: readonly Loadable[],
): string | undefined {
  for (const { image } of programs) {
    const ranges = listVcRanges(router).map((range) =>
      classRangesIn(range, image, router.classVcs),
    );
    for (let vc = 0; vc < router.vcs; vc++) {
      const byRange = ranges.map((each) => classesOfVc(each, vc));
      const shared = byRange.find(({ length }) => length > 1);
      if (shared)
        return `classes ${shared[0]} and ${shared[1]} share virtual channel ${vc}, and the proof assumes that classes share none; use a number of virtual channels that they divide evenly, or give them ranges that are apart`;
      const [one, other] = new Set(byRange.flat());
      if (other !== undefined)
        return `the ranges overlap, so virtual channel ${vc} is of class ${one} for one kind of packet and of class ${other} for another, and the proof assumes that classes share none; make overlapping ranges equal, or keep them apart`;
    }
  }
  return undefined;
}
