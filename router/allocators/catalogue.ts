import type { AllocatorFactory } from "./allocator.js";
import { distinct } from "./distinct.js";
import { islip } from "./islip.js";
import { maxSize } from "./max-size.js";
import { inTurns, leastRecent, lonelyOutput, pim, roundRobin } from "./rounds.js";
import { separable, separableOutputs } from "./separable.js";
import { wavefront } from "./wavefront.js";

type Factories = Record<"forSwitch" | "forVcs", AllocatorFactory>;

const forBoth = (make: AllocatorFactory): Factories => ({
  forSwitch: distinct(make),
  forVcs: make,
});

/** The tuned allocators know nothing of speculation or of ranks. */
const tunedForSwitch =
  (tuned: AllocatorFactory, general: AllocatorFactory): AllocatorFactory =>
  (options) =>
    ((options.isSpeculative ?? options.ranks ?? options.turnAfter) ? distinct(general) : tuned)(
      options,
    );
const tunedForVcs =
  (tuned: AllocatorFactory, general: AllocatorFactory): AllocatorFactory =>
  (options) =>
    (options.ranks ? general : tuned)(options);

const inputFirst: AllocatorFactory = (options) => inTurns(options, "inputs", roundRobin);
const select: AllocatorFactory = (options) =>
  inTurns(options, "outputs", roundRobin, options.iterations);

export const ALLOCATORS = {
  separable: {
    forSwitch: tunedForSwitch(separable, inputFirst),
    forVcs: tunedForVcs(separableOutputs, inputFirst),
  },
  "separable-output-first": forBoth((options) => inTurns(options, "outputs", roundRobin)),
  "separable-matrix": forBoth((options) => inTurns(options, "inputs", leastRecent)),
  "separable-output-first-matrix": forBoth((options) => inTurns(options, "outputs", leastRecent)),
  islip: { forSwitch: tunedForSwitch(islip, islip), forVcs: islip },
  select: { forSwitch: tunedForSwitch(islip, select), forVcs: tunedForVcs(islip, select) },
  pim: forBoth(pim),
  loa: forBoth(lonelyOutput),
  wavefront: forBoth(wavefront),
  "rr-wavefront": forBoth((options) => wavefront(options, true)),
  "max-size": forBoth(maxSize),
} as const satisfies Record<string, Factories>;

export type AllocatorName = keyof typeof ALLOCATORS;
