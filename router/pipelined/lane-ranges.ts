/** Which of a link's lanes a packet may take: by its range, by its class, and by the switching mode. */
import { upTo } from "../../support/index.js";
import { classBoundsIn, classOfVc } from "../classes.js";
import type { Classes } from "../core.js";
import type { Step } from "../cycle-loop.js";
import { BOUNDS_EACH, type Datapath } from "./datapath.js";

/** The lanes that would serve a candidate, and the credits that one must have to be granted. */
export interface LaneRange {
  first: number;
  end: number;
  needed: number;
}

/** Finds the range for the front packet of `lane`. The result is overwritten by the next call. */
export type RangeFinder = (lane: number, output: number, vcClass: number) => Readonly<LaneRange>;

export function createRangeFinder(datapath: Datapath): RangeFinder {
  const { options, vcs, firstEjection, outputLanes, classBounds, mustBeEmpty, front } = datapath;
  const ignoresCredits = options.switching === "wormhole" && !options.waitForTailCredit;
  const range: LaneRange = { first: 0, end: 0, needed: 0 };

  function rangeFor(lane: number, port: number, vcClass: number): LaneRange {
    const first = outputLanes[port];
    const ejects = first >= firstEjection;
    const onlyIfEmpty = !ejects && mustBeEmpty[vcClass] !== 0;
    range.first = ejects ? first : first + classBounds[vcClass];
    range.end = first + (ejects ? vcs : classBounds[vcClass + 1]);
    range.needed =
      ignoresCredits && !onlyIfEmpty ? 0 : datapath.creditsNeeded(front[lane], onlyIfEmpty);
    return range;
  }

  const { ranges } = datapath;
  const hasRanges = ranges.all.length > 1;
  // A scheduler divides the links to terminals too, so there each class needs lanes of its own.
  const dividesEjection = options.egress !== undefined;
  if (!hasRanges && !dividesEjection) return rangeFor;
  return (lane, port, given) => {
    // Firmware may name any class for a terminal's link.
    const vcClass = Math.min(given, datapath.loaded.classes - 1);
    const index = hasRanges ? ranges.indexOf(front[lane]) : 0;
    const first = outputLanes[port];
    const isWhole = first >= firstEjection && !dividesEjection;
    const bound = index * BOUNDS_EACH + vcClass;
    rangeFor(lane, port, vcClass);
    range.first = first + (isWhole ? ranges.firsts[index] : classBounds[bound]);
    range.end = first + (isWhole ? ranges.ends[index] : classBounds[bound + 1]);
    return range;
  };
}

/**
 * Where ranges overlap, a lane may be of one class for one kind of packet and of another for the next. This step tells
 * each lane that is about to be routed its class, for the packet at its front.
 */
export function createClassSteps(datapath: Datapath): Step[] {
  const { options, graph, vcs, ranges, ready, link, front, vcClass, classBounds } = datapath;
  if (!options.vcRanges) return [];
  const step = (): void => {
    for (let at = 0; at < ready.length; at++) {
      const lane = ready.items[at];
      if (graph.inputPeer[link[lane]] < 0) continue;
      const bounds = ranges.indexOf(front[lane]) * BOUNDS_EACH;
      let found = datapath.loaded.classes - 1;
      while (found > 0 && classBounds[bounds + found] > lane % vcs) found--;
      vcClass[lane] = found;
    }
  };
  return [step];
}

export function setClasses(datapath: Datapath, classes: Classes): void {
  const { vcs, graph } = datapath;
  const bounds = datapath.ranges.all.map((range) => classBoundsIn(range, classes));
  datapath.loaded.classes = classes.classes;
  bounds.forEach((each, index) => datapath.classBounds.set(each, index * BOUNDS_EACH));
  for (let vcClass = 0; vcClass < classes.classes; vcClass++) {
    datapath.isEscape[vcClass] = Number(classes.escapeClasses.includes(vcClass));
    // Duato's theorem needs a packet in an adaptive lane to be at its front, where it can escape.
    datapath.mustBeEmpty[vcClass] = Number(
      classes.escapeClasses.length > 0 && !datapath.isEscape[vcClass],
    );
  }
  const classOf = upTo(vcs).map((vc) => Math.max(0, ...bounds.map((each) => classOfVc(each, vc))));
  for (let lane = 0; lane < datapath.firstEjection; lane++) {
    datapath.vcClass[lane] = graph.inputPeer[datapath.link[lane]] >= 0 ? classOf[lane % vcs] : 0;
  }
}
