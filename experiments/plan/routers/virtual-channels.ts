/** The pipelined core's virtual channels. Each class needs one, and another if replies are kept apart from requests. */
import { LIMITS, counted } from "../../../support/index.js";
import { refuse } from "../../schema/refuse.js";
import { type TrafficTraits, refuseTraffic } from "../../traffic/kind.js";

const USUAL_VCS = 4;

/** `given` is the number on each port, if the experiment has one. */
export function virtualChannels(
  given: number | undefined,
  replies: TrafficTraits["replies"],
  classes: number,
): { vcs: number; replyVcs?: number } {
  if (!replies || replies.vcs === 0) {
    if (given === undefined || given >= classes)
      return { vcs: given ?? Math.max(USUAL_VCS, classes) };
    refuse(
      "vcs",
      `found ${given}, but the program has ${classes} classes and each needs a virtual channel; use ${classes} to ${LIMITS.vcsPerPort}`,
    );
  }
  const vcs =
    given ?? Math.min(Math.max(USUAL_VCS, classes + (replies.vcs ?? classes)), LIMITS.vcsPerPort);
  const replyVcs = replies.vcs ?? vcs >> 1;
  if (replyVcs >= classes && vcs - replyVcs >= classes) return { vcs, replyVcs };
  const need = `requests and replies each need ${counted(classes, "virtual channel")}${classes > 1 ? ", one for each class" : ""}`;
  if (vcs < 2 * classes)
    refuse(
      "vcs",
      `found ${vcs}, but ${need}; use at least ${2 * classes}, or let them share with the traffic's replyVcs of 0`,
    );
  return refuseTraffic(
    "replyVcs",
    `found ${replyVcs} of ${vcs}, but ${need}; use ${classes} to ${vcs - classes}, or 0 to share them all`,
  );
}
