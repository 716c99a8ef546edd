/** Moves the firmware's decision between a lane, which has its front packet's, and an entry. A packet is routed once at each router. */
import { Entry, type Lanes } from "./lanes.js";

export interface Decisions {
  readonly save: (lane: number, entry: number) => void;
  readonly restore: (lane: number, entry: number) => void;
}

export function createDecisions(lanes: Lanes): Decisions {
  const { entries, notBefore, output, outputClass, address } = lanes;
  const { firstOffer } = lanes.candidates;
  return {
    save(lane, entry) {
      const { data } = entries;
      data[entry + Entry.NotBefore] = notBefore[lane];
      data[entry + Entry.Output] = output[lane];
      data[entry + Entry.OutputClass] = outputClass[lane];
      data[entry + Entry.Address] = address[lane];
      data[entry + Entry.FirstOffer] = firstOffer[lane];
      firstOffer[lane] = 0;
    },
    restore(lane, entry) {
      const { data } = entries;
      notBefore[lane] = data[entry + Entry.NotBefore];
      output[lane] = data[entry + Entry.Output];
      outputClass[lane] = data[entry + Entry.OutputClass];
      address[lane] = data[entry + Entry.Address];
      firstOffer[lane] = data[entry + Entry.FirstOffer];
    },
  };
}
