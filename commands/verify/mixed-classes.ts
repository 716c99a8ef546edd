/** A proof takes each class for a channel of its own. That is untrue where a virtual channel belongs to two classes. */
import type { Loadable } from "../../experiments/index.js";
import type { RouterSettings } from "../../network/index.js";
import { classBoundsIn, classOfVc } from "../../router/index.js";

/** Why the proof does not cover these routers, if it does not. */
export function mixedClasses(
  { vcs, vcRanges = [] }: RouterSettings,
  programs: readonly Loadable[],
): string | undefined {
  for (const { image } of programs) {
    const bounds = vcRanges.map((range) => classBoundsIn(range, image));
    for (let vc = 0; vc < vcs; vc++) {
      const [one, other] = new Set(bounds.map((each) => classOfVc(each, vc)).filter((c) => c >= 0));
      if (other !== undefined)
        return `the ranges overlap, so virtual channel ${vc} is of class ${one} for one kind of packet and of class ${other} for another, and the proof assumes that classes share none; make overlapping ranges equal, or keep them apart`;
    }
  }
  return undefined;
}
