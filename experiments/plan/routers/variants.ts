/** The variants of the pipelined core: the combinations that make no sense. */
import { listVcRanges, parseClassVcs, widthOf } from "../../../router/index.js";
import { counted, keysOf, quote } from "../../../support/index.js";
import type { ExperimentInput } from "../../schema/experiment.js";
import { DEFAULTS, fieldsInGroup } from "../../schema/fields.js";
import { refuse } from "../../schema/refuse.js";
import type { Loadable } from "../firmware/loadable.js";
import { isScheduled } from "./scheduling.js";
import type { Channels } from "./virtual-channels.js";

/** Each of these has no effect without another field. */
const NEEDS = {
  keepClass: "classVcs",
  priorityDonation: "bidPriority",
  speculationCheck: "speculative",
  piggyback: "speculative",
  speculativeAllocator: "speculative",
  speculativeIterations: "speculativeAllocator",
  maskByRequests: "speculativeAllocator",
} as const;

function checkClassVcs(text: string | number, width: number, classes: number): void {
  const ranges = parseClassVcs(text, width);
  if (!ranges)
    refuse(
      "classVcs",
      `found ${quote(String(text))}; give each class a virtual channel, or first:end with the end left out, as in 1:v,0. A bound may add and subtract numbers, v, and parts such as v/2`,
    );
  if (ranges.length !== classes)
    refuse(
      "classVcs",
      `found ${counted(ranges.length, "range")}, but the program has ${counted(classes, "class", "classes")}; give one for each`,
    );
  ranges.forEach(([first, last], vcClass) => {
    if (first < 0 || last < first || last >= width)
      refuse(
        "classVcs",
        `class ${vcClass} would have ${first}:${last + 1}, but a packet may use ${counted(width, "virtual channel")}; each class needs at least one of 0:${width}`,
      );
  });
}

export function checkVariants(
  input: ExperimentInput,
  channels: Channels,
  programs: readonly Loadable[],
): void {
  const given = fieldsInGroup("variants").find((name) => (input[name] ?? false) !== false);
  if (!given) return;
  if (isScheduled(input))
    refuse(given, "a scheduler has its own rules for the classes and the switch; leave this out");
  for (const name of keysOf(NEEDS))
    if (input[name] && (input[NEEDS[name]] ?? false) === false)
      refuse(name, `it has no effect without ${NEEDS[name]}; give that, or leave this out`);
  if (input.bidPriority && input.arbiter)
    refuse("bidPriority", "the arbiter decides who gets an output; leave one of them out");
  if (input.bidForAll && input.selection && input.selection !== DEFAULTS.selection)
    refuse("selection", "a head that bids for all its candidates selects none; leave this out");
  if (input.piggyback && (input.vcAllocator ?? DEFAULTS.vcAllocator) !== DEFAULTS.vcAllocator)
    refuse("vcAllocator", "with piggyback there is none; leave one of them out");
  if (input.piggyback && input.bidForAll)
    refuse(
      "piggyback",
      "it takes a virtual channel of one candidate, and bidForAll needs an allocator; leave one of them out",
    );
  if (input.randomInjectionVc && channels.injection === "separate")
    refuse(
      "randomInjectionVc",
      "it needs one queue at each terminal; set the traffic's injection to shared, or leave this out",
    );
  if (input.classVcs === undefined) return;
  for (const { image } of programs)
    for (const range of listVcRanges(channels))
      checkClassVcs(input.classVcs, widthOf(range), image.classes);
}
