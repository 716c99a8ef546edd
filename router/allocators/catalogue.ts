import type { AllocatorFactory } from "./allocator.js";
import { distinct } from "./distinct.js";
import { islip } from "./islip.js";
import { maxSize } from "./max-size.js";
import { lonelyOutput, pim, roundRobin } from "./rounds.js";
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
    ((options.isSpeculative ?? options.ranks) ? distinct(general) : tuned)(options);
const tunedForVcs =
  (tuned: AllocatorFactory, general: AllocatorFactory): AllocatorFactory =>
  (options) =>
    (options.ranks ? general : tuned)(options);

const inputFirst: AllocatorFactory = (options) => roundRobin(options, "inputs", 1);
const select: AllocatorFactory = (options) => roundRobin(options, "outputs", options.iterations);

export const ALLOCATORS = {
  separable: {
    forSwitch: tunedForSwitch(separable, inputFirst),
    forVcs: tunedForVcs(separableOutputs, inputFirst),
  },
  "separable-output-first": forBoth((options) => roundRobin(options, "outputs", 1)),
  islip: { forSwitch: tunedForSwitch(islip, islip), forVcs: islip },
  select: { forSwitch: tunedForSwitch(islip, select), forVcs: tunedForVcs(islip, select) },
  pim: forBoth(pim),
  loa: forBoth(lonelyOutput),
  wavefront: forBoth(wavefront),
  "max-size": forBoth(maxSize),
} as const satisfies Record<string, Factories>;

export type AllocatorName = keyof typeof ALLOCATORS;
