/** How the sources fared, as rows of a run's report. */
import type { Fairness } from "../../network/index.js";
import { counted, grouped } from "../../support/index.js";
import { LOAD_UNIT } from "../words.js";

const MOST_LISTED = 8;

export function fairnessRows({ accepted, index, starved }: Fairness): string[][] {
  const senders = accepted.flatMap((load, source) => (load === null ? [] : [{ source, load }]));
  if (senders.length === 0) return [["Fairness", "no source had anything to send"]];
  const least = senders.reduce((a, b) => (b.load < a.load ? b : a));
  const most = senders.reduce((a, b) => (b.load > a.load ? b : a));
  const loads =
    senders.length > MOST_LISTED
      ? `from ${least.load.toFixed(4)} (source ${least.source}) to ${most.load.toFixed(4)} (source ${most.source})`
      : senders.map(({ source, load }) => `${source}: ${load.toFixed(4)}`).join(", ");
  const more = starved.length - MOST_LISTED;
  return [
    [
      "Fairness",
      index === null
        ? "nothing arrived"
        : `${index.toFixed(3)} by Jain's index, over ${counted(senders.length, "source")}; 1 is an equal share for each`,
    ],
    ["By source", `${loads} ${LOAD_UNIT}`],
    [
      "Starved",
      starved.length === 0
        ? "none"
        : `${starved.length > 1 ? "sources" : "source"} ${starved.slice(0, MOST_LISTED).join(", ")}${more > 0 ? ` and ${grouped(more)} more` : ""}`,
    ],
  ];
}
