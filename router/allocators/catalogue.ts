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

/** The tuned allocators know nothing of speculation. */
const unlessSpeculating =
  (tuned: AllocatorFactory, general: AllocatorFactory): AllocatorFactory =>
  (options) =>
    (options.isSpeculative ? distinct(general) : tuned)(options);

export const ALLOCATORS = {
  separable: {
    forSwitch: unlessSpeculating(separable, (options) => roundRobin(options, "inputs", 1)),
    forVcs: separableOutputs,
  },
  "separable-output-first": forBoth((options) => roundRobin(options, "outputs", 1)),
  islip: { forSwitch: unlessSpeculating(islip, islip), forVcs: islip },
  select: {
    forSwitch: unlessSpeculating(islip, (options) =>
      roundRobin(options, "outputs", options.iterations),
    ),
    forVcs: islip,
  },
  pim: forBoth(pim),
  loa: forBoth(lonelyOutput),
  wavefront: forBoth(wavefront),
  "max-size": forBoth(maxSize),
} as const satisfies Record<string, Factories>;

export type AllocatorName = keyof typeof ALLOCATORS;
