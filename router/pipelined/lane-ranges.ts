/** Which of a link's lanes a packet may take: by its range, by its class, and by the switching mode. */
import { LIMITS, upTo } from "../../support/index.js";
import { classRangesIn, classesOfVc } from "../classes.js";
import type { Classes } from "../core.js";
import type { Step } from "../cycle-loop.js";
import type { Datapath } from "./datapath.js";
import { createPacketTable } from "./variants/packet-table.js";

/** The lanes that would serve a candidate, and the credits that one must have to be granted. */
export interface LaneRange {
  first: number;
  end: number;
  needed: number;
}

/** Finds the range for the front packet of `lane`. The result is overwritten by the next call. */
export type RangeFinder = (lane: number, output: number, vcClass: number) => Readonly<LaneRange>;

export function createRangeFinder(datapath: Datapath): RangeFinder {
  const {
    options,
    vcs,
    depth,
    firstEjection,
    outputLanes,
    classFirsts,
    classEnds,
    mustBeEmpty,
    front,
  } = datapath;
  const ignoresCredits =
    options.switching === "wormhole" && !options.waitForTailCredit && !options.vcNeedsCredit;
  const range: LaneRange = { first: 0, end: 0, needed: 0 };

  function rangeFor(lane: number, port: number, vcClass: number): LaneRange {
    const first = outputLanes[port];
    const ifToRouter = (first - firstEjection) >> 31;
    const onlyIfEmpty = (mustBeEmpty[vcClass] & ifToRouter) !== 0;
    range.first = (first + (classFirsts[vcClass] & ifToRouter)) | 0;
    range.end = (first + (vcs ^ ((vcs ^ classEnds[vcClass]) & ifToRouter))) | 0;
    range.needed = onlyIfEmpty ? depth : ignoresCredits ? 0 : datapath.creditsNeeded(front[lane]);
    return range;
  }

  const { ranges } = datapath;
  const hasRanges = ranges.all.length > 1;
  // A scheduler divides the links to terminals too, so there each class needs lanes of its own.
  const dividesEjection = options.egress !== undefined || options.ejectByClass;
  if (!hasRanges && !dividesEjection) return rangeFor;
  return (lane, port, given) => {
    // Firmware may name any class for a terminal's link.
    const vcClass = Math.min(given, datapath.loaded.classes - 1);
    const index = hasRanges ? ranges.indexOf(front[lane]) : 0;
    const first = outputLanes[port];
    const isWhole = first >= firstEjection && !dividesEjection;
    const bound = index * LIMITS.classes + vcClass;
    rangeFor(lane, port, vcClass);
    range.first = first + (isWhole ? ranges.firsts[index] : classFirsts[bound]);
    range.end = first + (isWhole ? ranges.ends[index] : classEnds[bound]);
    return range;
  };
}

/** Steps for where a lane's class depends on its packet. */
export interface ClassSteps {
  /** Tells each lane that is about to be routed its class, for the packet at its front. */
  readonly beforeRouting: Step[];
  readonly afterGrants: Step[];
}

/**
 * Where ranges overlap, a lane may be of one class for one kind of packet and of another for the next. And with `keepClass`,
 * a lane that two classes share is of the class that its packet asked for.
 */
export function createClassSteps(datapath: Datapath, winners: () => Int32Array): ClassSteps {
  const { options, graph, vcs, ranges, ready, link, front, vcClass, outputClass } = datapath;
  const { classFirsts, classEnds } = datapath;
  const tell = (classOf: (lane: number) => number): Step[] => [
    () => {
      for (let at = 0; at < ready.length; at++) {
        const lane = ready.items[at];
        if (graph.inputPeer[link[lane]] >= 0) vcClass[lane] = classOf(lane);
      }
    },
  ];
  if (options.keepClass) {
    const granted = createPacketTable(datapath, 1);
    const note = (): void => {
      for (const lane of winners()) granted.set(front[lane], 0, outputClass[lane]);
    };
    return { beforeRouting: tell((lane) => granted.get(front[lane], 0)), afterGrants: [note] };
  }
  function highestClass(lane: number): number {
    const [base, vc] = [ranges.indexOf(front[lane]) * LIMITS.classes, lane % vcs];
    let found = datapath.loaded.classes - 1;
    while (found > 0 && (vc < classFirsts[base + found] || vc >= classEnds[base + found])) found--;
    return found;
  }
  return { beforeRouting: options.vcRanges ? tell(highestClass) : [], afterGrants: [] };
}

export function setClasses(datapath: Datapath, classes: Classes): void {
  const { vcs, graph, options } = datapath;
  const byRange = datapath.ranges.all.map((range) =>
    classRangesIn(range, classes, options.classVcs),
  );
  datapath.loaded.classes = classes.classes;
  byRange.forEach((byClass, index) =>
    byClass.forEach(([first, last], vcClass) => {
      datapath.classFirsts[index * LIMITS.classes + vcClass] = first;
      datapath.classEnds[index * LIMITS.classes + vcClass] = last + 1;
    }),
  );
  for (let vcClass = 0; vcClass < classes.classes; vcClass++) {
    datapath.isEscape[vcClass] = Number(classes.escapeClasses.includes(vcClass));
    // Duato's theorem needs a packet in an adaptive lane to be at its front, where it can escape.
    datapath.mustBeEmpty[vcClass] = Number(
      classes.escapeClasses.length > 0 && !datapath.isEscape[vcClass],
    );
  }
  const classOf = upTo(vcs).map((vc) =>
    Math.max(0, ...byRange.flatMap((each) => classesOfVc(each, vc))),
  );
  for (let lane = 0; lane < datapath.firstEjection; lane++) {
    datapath.vcClass[lane] = graph.inputPeer[datapath.link[lane]] >= 0 ? classOf[lane % vcs] : 0;
  }
}
