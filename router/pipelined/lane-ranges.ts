/** Which of a link's lanes a packet may take: by its class, and by the switching mode. */
import { upTo } from "../../support/index.js";
import { classBounds as boundsOf } from "../classes.js";
import type { Classes } from "../core.js";
import { Packet } from "../packets.js";
import type { Datapath } from "./datapath.js";

/** The classes' bounds among the replies' virtual channels follow those among the requests'. */
const REPLY_BOUNDS = 17;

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

  const { replyVcs = 0 } = options;
  // A scheduler divides the links to terminals too, so there each class needs lanes of its own.
  if (options.egress)
    return (lane, port, given) => {
      // Firmware may name any class for a terminal's link.
      const vcClass = Math.min(given, datapath.loaded.classes - 1);
      const isReply = replyVcs > 0 && datapath.packets.data[front[lane] + Packet.ReplyFlits] < 0;
      const bound = vcClass + (isReply ? REPLY_BOUNDS : 0);
      rangeFor(lane, port, vcClass);
      range.first = outputLanes[port] + classBounds[bound];
      range.end = outputLanes[port] + classBounds[bound + 1];
      return range;
    };
  if (replyVcs === 0) return rangeFor;
  return (lane, port, vcClass) => {
    rangeFor(lane, port, vcClass);
    const first = outputLanes[port];
    const isReply = datapath.packets.data[front[lane] + Packet.ReplyFlits] < 0;
    if (first >= firstEjection) {
      if (isReply) range.first = range.end - replyVcs;
      else range.end -= replyVcs;
    } else if (isReply) {
      range.first = first + classBounds[REPLY_BOUNDS + vcClass];
      range.end = first + classBounds[REPLY_BOUNDS + vcClass + 1];
    }
    return range;
  };
}

export function setClasses(datapath: Datapath, classes: Classes): void {
  const { vcs, graph } = datapath;
  const { replyVcs = 0 } = datapath.options;
  const requestVcs = vcs - replyVcs;
  const bounds = boundsOf(requestVcs, classes);
  const replyBounds = boundsOf(replyVcs, classes).map((vc) => requestVcs + vc);
  datapath.loaded.classes = classes.classes;
  datapath.classBounds.set(bounds);
  datapath.classBounds.set(replyBounds, REPLY_BOUNDS);
  for (let vcClass = 0; vcClass < classes.classes; vcClass++) {
    datapath.isEscape[vcClass] = Number(classes.escapeClasses.includes(vcClass));
    // Duato's theorem needs a packet in an adaptive lane to be at its front, where it can escape.
    datapath.mustBeEmpty[vcClass] = Number(
      classes.escapeClasses.length > 0 && !datapath.isEscape[vcClass],
    );
  }
  const classOfVc = upTo(vcs).map((vc) =>
    (vc < requestVcs ? bounds : replyBounds).findLastIndex((first) => first <= vc),
  );
  for (let lane = 0; lane < datapath.firstEjection; lane++) {
    datapath.vcClass[lane] = graph.inputPeer[datapath.link[lane]] >= 0 ? classOfVc[lane % vcs] : 0;
  }
}
