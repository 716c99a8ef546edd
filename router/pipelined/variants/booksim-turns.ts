/** How BookSim2's switch allocation passes turns on, where Flitwork's own way is fairer. */
import type { AllocatorOptions } from "../../allocators/allocator.js";
import type { Datapath } from "../datapath.js";
import type { Speculation } from "../speculation.js";
import type { SwitchHold } from "../switch-hold.js";
import type { VcStage } from "../vc-stage.js";

export function booksimTurns(
  { graph, options, vcs, lanes, link, flits, sending, awaiting }: Datapath,
  { speculatedOn }: VcStage,
  speculation: Speculation | undefined,
  hold: SwitchHold | undefined,
): Pick<AllocatorOptions, "turnAfter" | "forEachWaiting"> {
  const isHolder = new Uint8Array(lanes);
  const mark = (value: number): void => {
    for (let at = 0; hold && at < hold.holders.length; at++)
      isHolder[hold.holders.items[at]] = value;
  };
  return {
    turnAfter(lane) {
      if (speculatedOn && speculation?.isSpeculative[lane] && speculatedOn(lane) === undefined)
        return undefined;
      // Unless the speedup divides the virtual channels, this may pass over the first of them.
      return link[lane] * vcs + (((lane % vcs) + options.inputSpeedup) % vcs);
    },
    forEachWaiting(visit) {
      mark(1);
      for (const { items, length } of speculation ? [sending, awaiting] : [sending])
        for (let at = 0; at < length; at++)
          if (flits[items[at]] > 0 && !isHolder[items[at]])
            visit(graph.inputRouter[link[items[at]]]);
      mark(0);
    },
  };
}
