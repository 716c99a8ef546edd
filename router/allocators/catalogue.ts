import type { Allocator, AllocatorOptions } from "./allocator.js";
import { islip } from "./islip.js";
import { separable, separableOutputs } from "./separable.js";

type Maker = (options: AllocatorOptions) => Allocator;

export const ALLOCATORS = {
  separable: { forSwitch: separable, forVcs: separableOutputs },
  islip: { forSwitch: islip, forVcs: islip },
} as const satisfies Record<string, Record<"forSwitch" | "forVcs", Maker>>;

export type AllocatorName = keyof typeof ALLOCATORS;
