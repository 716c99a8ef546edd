/** An experiment's plain settings. This table drives the schema, the flags of `run` and the manual. */
import * as z from "zod/mini";
import { DEFAULT_BUDGET } from "../emulator/index.js";
import {
  ALLOCATORS,
  type AllocatorName,
  type PipelinedOptions,
  SELECTIONS,
  SHARED_BUSES,
  type SelectionName,
  type Switching,
} from "../router/index.js";
import { LIMITS, decimal, expecting, integer, oneOf, satisfying } from "../support/index.js";

export interface Settings extends Omit<
  PipelinedOptions,
  "sharesHandler" | "replyVcs" | "mortalOutputs"
> {
  /** Flits per terminal per cycle. */
  readonly load: number;
  readonly packetFlits: number;
  readonly ipc: number;
  readonly instructionBudget: number;
  readonly warmup: number;
  /** The measured window. */
  readonly cycles: number;
}

export interface Field<Value> {
  readonly schema: z.ZodMiniType<Value>;
  /** What the flag's value looks like. A switch has none. */
  readonly value?: string;
  readonly meaning: string;
  readonly default?: Value;
  /** Said of a default that depends on the rest of the experiment. */
  readonly derived?: string;
}

const allocators = Object.keys(ALLOCATORS) as AllocatorName[];
const selections = Object.keys(SELECTIONS) as SelectionName[];
const switchings: Switching[] = ["wormhole", "cut-through", "store-and-forward"];
const delay = integer(0, LIMITS.delayCycles);
const iterations = integer(1, 64);
const wordOr = <const Word extends string>(
  word: Word,
  number: z.ZodMiniType<number>,
  numbers: string,
): z.ZodMiniType<Word | number> =>
  satisfying(
    (value) => value === word || z.safeParse(number, value).success,
    expecting(`"${word}", or a whole number ${numbers}`),
    { anyOf: [{ const: word }, number] },
  );
const delays = "of cycles from 0 to 65,535";
const yesOrNo = z.boolean(expecting("true or false"));

// prettier-ignore
export const FIELDS: { readonly [Name in keyof Settings]: Field<Settings[Name]> } = {
  load: { schema: decimal(0, 1, " flits per terminal per cycle"), value: "flits", meaning: "Offered load, in flits per terminal per cycle", derived: "a third of what the network can carry" },
  packetFlits: { schema: integer(1, LIMITS.flits), value: "n", meaning: "Flits in a packet", default: 4 },
  vcs: { schema: integer(1, LIMITS.vcsPerPort), value: "n", meaning: "Virtual channels on each port", derived: "4, or one for each class if that is more" },
  bufferFlits: { schema: integer(1, LIMITS.flits), value: "n", meaning: "Flits that each virtual channel's buffer holds", default: 8 },
  switching: { schema: oneOf("switching mode", switchings), value: "mode", meaning: "wormhole, cut-through or store-and-forward", default: "wormhole" },
  routingDelay: { schema: wordOr("firmware", delay, delays), value: "firmware|n", meaning: "Charge for each instruction, or take n cycles as wired logic would", default: "firmware" },
  ipc: { schema: decimal(0.001, 65_535), value: "n", meaning: "Instructions that a handler executes in a cycle", default: 1 },
  linkLatency: { schema: integer(1, LIMITS.delayCycles), value: "cycles", meaning: "Latency of each channel between routers", default: 1 },
  creditDelay: { schema: delay, value: "cycles", meaning: "Extra cycles before a credit can be used", default: 0 },
  injectionCreditDelay: { schema: wordOr("same", delay, delays), value: "same|n", meaning: "The credit delay at a terminal, if it differs", default: "same" },
  waitForTailCredit: { schema: yesOrNo, meaning: "Free a virtual channel only when its tail's credit returns", default: false },
  selection: { schema: oneOf("selection", selections), value: "rule", meaning: "How to pick among the firmware's candidates: first, random or credits", default: "credits" },
  vcAllocator: { schema: oneOf("allocator", allocators), value: "name", meaning: `Virtual-channel allocator: ${allocators.join(", ")}`, default: "separable" },
  switchAllocator: { schema: oneOf("allocator", allocators), value: "name", meaning: "Switch allocator, from the same list", default: "separable" },
  allocatorIterations: { schema: iterations, value: "n", meaning: "Iterations of islip, select and pim", default: 1 },
  vcAllocatorIterations: { schema: wordOr("same", iterations, "from 1 to 64"), value: "same|n", meaning: "Iterations of the virtual-channel allocator, if they differ", default: "same" },
  inputSpeedup: { schema: integer(1, LIMITS.vcsPerPort), value: "n", meaning: "Switch ports for each input", default: 1 },
  outputSpeedup: { schema: integer(1, 64), value: "n", meaning: "Switch ports for each output", default: 1 },
  internalSpeedup: { schema: decimal(1, 64), value: "factor", meaning: "Steps that a router takes in a cycle of its links, such as 1.5", default: 1 },
  speculative: { schema: yesOrNo, meaning: "Let a head bid for the switch while it bids for a virtual channel", default: false },
  holdSwitch: { schema: yesOrNo, meaning: "Let a packet keep the switch while its flits can follow one another", default: false },
  crossbarDelay: { schema: integer(1, LIMITS.delayCycles), value: "cycles", meaning: "Cycles that a flit takes to cross the switch", default: 1 },
  blockingStages: { schema: yesOrNo, meaning: "Do not pipeline wired routing or the crossbar: each finishes a batch before it takes more", default: false },
  sharedBus: { schema: oneOf("choice of buses", SHARED_BUSES), value: "routers", meaning: "Routers that pass one flit a cycle in all: none, hubs (those with no terminal) or all", derived: "none; on smac, hubs" },
  instructionBudget: { schema: integer(1, 1_000_000), value: "n", meaning: "Instructions allowed for one header", default: DEFAULT_BUDGET },
  warmup: { schema: integer(0, LIMITS.cycles), value: "cycles", meaning: "Cycles before the measured window", derived: "1,000, or five times the longest latency" },
  cycles: { schema: integer(1, LIMITS.cycles), value: "cycles", meaning: "Cycles in the measured window", derived: "10,000; for a list of packets, up to the last" },
  seed: { schema: integer(0, 2 ** 32 - 1), value: "n", meaning: "Seed of every random choice", default: 1 },
};

export type FixedSettings = Omit<Settings, "load" | "vcs" | "sharedBus" | "warmup" | "cycles">;

export const DEFAULTS = Object.fromEntries(
  Object.entries(FIELDS).flatMap(([name, field]) =>
    field.default === undefined ? [] : [[name, field.default]],
  ),
) as FixedSettings;
