import type { Arena } from "../../support/index.js";
import type { Allocator } from "./allocator.js";
import { IslipAllocator } from "./islip.js";
import { SeparableAllocator } from "./separable.js";

type Maker = (arena: Arena, inputs: number, outputs: number, iterations: number) => Allocator;

export const ALLOCATORS = {
  separable: (arena, inputs, outputs): Allocator => new SeparableAllocator(arena, inputs, outputs),
  islip: (...args): Allocator => new IslipAllocator(...args),
} as const satisfies Record<string, Maker>;

export type AllocatorName = keyof typeof ALLOCATORS;
