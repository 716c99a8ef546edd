/** BookSim2's input-queued router. */
import { type Config, type Keys, modelled, noted, refused } from "../../formats/index.js";
import type { AllocatorName } from "../../router/index.js";
import { LIMITS, keysOf } from "../../support/index.js";
import type { ExperimentInput } from "../schema/experiment.js";
import { DEFAULTS } from "../schema/fields.js";

const ONE_CYCLE =
  "Allocation takes one cycle. With more, BookSim2 itself fails an assertion once a bid arrives during an allocation";
const sharing = (value: number): Keys[string] =>
  modelled(value, "No effect, since it is for a `buffer_policy` that shares buffers");
// prettier-ignore
export const ROUTER_KEYS: Keys = {
  router: refused("iq", "The event-driven and chaos routers are not modelled"),
  num_vcs: modelled(16, "`vcs`"),
  vc_buf_size: modelled(8, "`bufferFlits`"),
  buf_size: modelled(-1, "If given, `bufferFlits` is this divided by `num_vcs`, and `vc_buf_size` has no effect"),
  buffer_policy: refused("private", "Each virtual channel has a buffer of its own"),
  private_bufs: sharing(-1),
  private_buf_size: sharing(1),
  private_buf_start_vc: sharing(-1),
  private_buf_end_vc: sharing(-1),
  max_held_slots: sharing(-1),
  feedback_aging_scale: sharing(1),
  feedback_offset: sharing(0),
  output_buffer_size: modelled(-1, "`outputFlits`. It matters only if the switch is faster than its links"),
  wait_for_tail_credit: modelled(0, "`waitForTailCredit`"),
  credit_delay: modelled(0, "`creditDelay`. Terminals do not wait for it, so `injectionCreditDelay` is 0"),
  routing_delay: modelled(1, "`routingDelay`, with `blockingStages` above 1. At 0, a function that reads credits has `earlyOccupancy`"),
  vc_alloc_delay: refused(1, ONE_CYCLE),
  sw_alloc_delay: refused(1, ONE_CYCLE),
  st_prepare_delay: modelled(0, "Added to `st_final_delay`"),
  st_final_delay: modelled(1, "`crossbarDelay`, with `blockingStages` above 1. The sum is at least 1"),
  output_delay: noted(0, "BookSim2 never reads it"),
  input_speedup: modelled(1, "`inputSpeedup`"),
  output_speedup: modelled(1, "`outputSpeedup`"),
  internal_speedup: modelled(1, "`internalSpeedup`, which is at least 1"),
  hold_switch_for_packet: modelled(0, "`holdSwitch`"),
  speculative: modelled(0, "`speculative`"),
  spec_check_elig: modelled(1, "With `spec_check_cred`, `speculationCheck`. As in BookSim2, no head speculates if this alone is 0"),
  spec_check_cred: modelled(1, "At 0, `speculationCheck` is `vc`, or `none` if `spec_check_elig` is 0 too"),
  spec_sw_allocator: modelled("prio", "Unless it is `prio`, `speculativeAllocator`"),
  spec_mask_by_reqs: modelled(0, "`maskByRequests`"),
  vc_allocator: modelled("islip", "`vcAllocator`: `separable_input_first`, `separable_output_first`, `islip`, `select`, `pim`, `loa`, `wavefront`, `rr_wavefront` or `max_size`. An argument is written as in `islip(2)`, `pim(2)` or `separable_input_first(matrix)`. With `speculative`, `piggyback` is the variant of that name"),
  sw_allocator: modelled("islip", "`switchAllocator`, from the same list but for `piggyback`"),
  alloc_iters: noted(1, "BookSim2's router never passes it to its allocators; iterations are written as in sw_allocator = islip(2)"),
  arb_type: noted("round_robin", "BookSim2's router never passes it to its allocators, whose arbiters stay round robin; a matrix arbiter is written as in sw_allocator = separable_input_first(matrix)"),
  noq: refused(0, "Virtual channels are not set aside for the next router's outputs"),
  vc_busy_when_full: modelled(0, "`vcNeedsCredit`"),
  vc_prioritize_empty: modelled(0, "`preferEmptyVcs`"),
  vc_shuffle_requests: modelled(0, "`interleaveVcBids`"),
  priority: modelled("none", "`bidPriority`: `age`, `network_age`, `local_age`, `hop_count`, `queue_length` or `sequence`. `class` is `packet`, or with one class `none`. Without `include_queuing`, `age` is `front-age`"),
  vc_priority_donation: modelled(0, "`priorityDonation`"),
  vct: noted(0, "only BookSim2's event-driven router reads it"),
};

const ALLOCATOR_NAMES = {
  separable_input_first: "separable",
  separable_output_first: "separable-output-first",
  islip: "islip",
  select: "select",
  pim: "pim",
  loa: "loa",
  wavefront: "wavefront",
  rr_wavefront: "rr-wavefront",
  max_size: "max-size",
} as const satisfies Record<string, AllocatorName>;

const MOST = 64;

/** An allocator that does not iterate has no `iterations`. */
function readAllocator(config: Config, key: string): { name: AllocatorName; iterations?: number } {
  const [, written, argument = ""] = /^([^(]*)(?:\((.*?)\)?)?$/s.exec(config.text(key)) ?? [];
  const names = keysOf(ALLOCATOR_NAMES);
  const name = ALLOCATOR_NAMES[config.choice(key, names, written)];
  if (name === "islip" || name === "select" || name === "pim") {
    const iterations = argument === "" ? 1 : config.numberIn(key, argument, 1, MOST);
    if (!Number.isInteger(iterations)) config.refuse(key, "iterations must be a whole number");
    if (name === "select" && iterations > 1)
      config.refuse(
        key,
        `BookSim2's select can undo its own grants in later iterations, which is not modelled; use select or islip(${iterations})`,
      );
    return { name, iterations };
  }
  if (argument === "") return { name };
  if (name === "separable" || name === "separable-output-first")
    return config.choice(key, ["round_robin", "matrix"], argument) === "matrix"
      ? { name: `${name}-matrix` }
      : { name };
  config.note(key, `${written} takes no argument, here or in BookSim2`);
  return { name };
}

const piggybacks = (config: Config): boolean => config.text("vc_allocator") === "piggyback";

function allocatorFields(config: Config): ExperimentInput {
  const [forVcs, forSwitch] = [
    piggybacks(config) ? { name: DEFAULTS.vcAllocator } : readAllocator(config, "vc_allocator"),
    readAllocator(config, "sw_allocator"),
  ];
  const allocatorIterations = forSwitch.iterations ?? forVcs.iterations ?? 1;
  const { iterations = allocatorIterations } = forVcs;
  return {
    vcAllocator: forVcs.name,
    switchAllocator: forSwitch.name,
    allocatorIterations,
    ...(iterations !== allocatorIterations && { vcAllocatorIterations: iterations }),
  };
}

function readBufferFlits(config: Config, vcs: number): number {
  if (config.integer("buf_size", -(2 ** 31)) < 0) return config.integer("vc_buf_size", 1);
  return Math.floor(config.integer("buf_size", vcs, vcs * LIMITS.flits) / vcs);
}

function speculationFields(config: Config, switchIterations?: number): ExperimentInput {
  if (!config.flag("speculative")) return {};
  const [checksVc, checksCredit] = [config.flag("spec_check_elig"), config.flag("spec_check_cred")];
  if (checksCredit && !checksVc) {
    config.note(
      "spec_check_elig",
      "BookSim2 then never finds the credit that spec_check_cred asks for, so no head speculates, there or here",
    );
    return {};
  }
  const fields: ExperimentInput = {
    speculative: true,
    ...(!checksCredit && { speculationCheck: checksVc ? "vc" : "none" }),
  };
  if (config.text("spec_sw_allocator") === "prio") return fields;
  const { name, iterations = switchIterations } = readAllocator(config, "spec_sw_allocator");
  return {
    ...fields,
    speculativeAllocator: name,
    ...(iterations !== switchIterations && { speculativeIterations: iterations }),
    ...(config.flag("spec_mask_by_reqs") && { maskByRequests: true }),
  };
}

const PRIORITIES = {
  none: undefined,
  class: "packet",
  age: "age",
  network_age: "network-age",
  local_age: "local-age",
  hop_count: "hop-count",
  queue_length: "queue-length",
  sequence: "sequence",
} as const;

function priorityFields(config: Config): ExperimentInput {
  const rule = PRIORITIES[config.choice("priority", keysOf(PRIORITIES))];
  if (!rule || (rule === "packet" && !config.isChanged("classes"))) return {};
  // A packet's age is its latency so far, in BookSim2.
  const isFromFront = rule === "age" && config.integer("include_queuing", -Infinity) !== 1;
  const bidPriority = isFromFront ? "front-age" : rule;
  const canDonate = bidPriority !== "local-age" && bidPriority !== "queue-length";
  return { bidPriority, priorityDonation: canDonate && config.flag("vc_priority_donation") };
}

function readOutputFlits(config: Config): number | undefined {
  const flits = config.integer("output_buffer_size", -1, LIMITS.flits);
  if (flits === 0) config.refuse("output_buffer_size", "no flit could move; use -1, or 1 or more");
  return flits > 0 ? flits : undefined;
}

/** Only those that differ from Flitwork's defaults, which keeps a converted file short. */
function switchFields(config: Config): ExperimentInput {
  const prepare = config.integer("st_prepare_delay", 0, LIMITS.delayCycles);
  const fields = {
    inputSpeedup: config.integer("input_speedup", 1, MOST),
    outputSpeedup: config.integer("output_speedup", 1, MOST),
    internalSpeedup: config.number("internal_speedup", 1, MOST),
    holdSwitch: config.flag("hold_switch_for_packet"),
    vcNeedsCredit: config.flag("vc_busy_when_full"),
    preferEmptyVcs: config.flag("vc_prioritize_empty"),
    interleaveVcBids: config.flag("vc_shuffle_requests"),
    ...priorityFields(config),
    crossbarDelay:
      prepare +
      config.integer("st_final_delay", Number(prepare === 0), LIMITS.delayCycles - prepare),
  };
  return Object.fromEntries(
    Object.entries(fields).filter(([, value]) => value !== 1 && value !== false),
  );
}

export function routerFields(config: Config): ExperimentInput {
  const vcs = config.integer("num_vcs", 1, LIMITS.vcsPerPort);
  const routingDelay = config.integer("routing_delay", 0, LIMITS.delayCycles);
  const creditDelay = config.integer("credit_delay", 0, LIMITS.delayCycles);
  const ofSwitch = switchFields(config);
  const allocators = allocatorFields(config);
  const speculation = speculationFields(config, allocators.allocatorIterations);
  if (piggybacks(config) && !speculation.speculative)
    config.refuse(
      "vc_allocator",
      "it needs heads that speculate; use speculative = 1, and spec_check_elig = 1 if spec_check_cred is",
    );
  const outputFlits = readOutputFlits(config);
  const { inputSpeedup = 1, outputSpeedup = 1 } = ofSwitch;
  const ofBids = [allocators.switchAllocator, speculation.speculativeAllocator];
  if (ofBids.includes("max-size") && outputSpeedup > inputSpeedup)
    config.refuse(
      "output_speedup",
      "BookSim2's max_size goes wrong on a switch with more outputs than inputs, and stops granting some; use as much input_speedup, or another allocator",
    );
  const hasOddTurns =
    [allocators.vcAllocator, ...ofBids].includes("max-size") ||
    (inputSpeedup < vcs && vcs % inputSpeedup !== 0);
  return {
    vcs,
    bufferFlits: readBufferFlits(config, vcs),
    routingDelay,
    creditDelay,
    ...(creditDelay > 0 && { injectionCreditDelay: 0 }),
    waitForTailCredit: config.flag("wait_for_tail_credit"),
    ...allocators,
    ...speculation,
    ...(piggybacks(config) && { piggyback: true }),
    ...(hasOddTurns && { booksimTurns: true }),
    ...(outputFlits && { outputFlits }),
    ...ofSwitch,
    ...(Math.max(routingDelay, ofSwitch.crossbarDelay ?? 1) > 1 && { blockingStages: true }),
  };
}
