/** BookSim2's routing functions: the program that makes each one's choices, and how it uses the virtual channels. */
import type { Config } from "../../formats/index.js";
import { widthOf } from "../../router/index.js";
import { counted, upTo } from "../../support/index.js";
import type { ExperimentInput } from "../schema/experiment.js";
import { readVcRanges } from "./replies.js";

export type RoutedNetwork = ExperimentInput & { network: NonNullable<ExperimentInput["network"]> };

interface RoutingFunction {
  readonly program: string;
  readonly leastVcs?: number;
  /** How it uses a port's virtual channels, and what else it needs of the routers. */
  readonly routers?: ExperimentInput;
  /** The same, only where a packet's virtual channels do not divide by `leastVcs`, so that classes share some. */
  readonly ifUneven?: ExperimentInput;
  /** Its choices depend on the credits in use. */
  readonly readsCredits?: boolean;
  /** What the user would not expect from its name. */
  readonly remark?: string;
}

const ONE_OFFER =
  "BookSim2 keeps only one output of each priority, so this routes in dimension order, there and here";
const HAS_CYCLE =
  "its channels have a cycle, in BookSim2 and here, so it may deadlock; flitwork verify shows it";

/** The fields that say how a function's own program uses its classes. */
export const OF_FUNCTION = ["classVcs", "keepClass", "ejectByClass", "bidForAll"] as const;

const HALVES = "0:v-v/2,v/2:v";
const QUARTERS = "0:v-v/2-v/4,v/4:v-v/2,v/2:v-v/4,v/2+v/4:v";

/** BookSim2 tells a packet's order from its virtual channel, so one that takes the middle one goes on Y first. */
const byOrder = (program: string): RoutingFunction => ({
  program,
  leastVcs: 2,
  ifUneven: { classVcs: HALVES },
});
/** BookSim2 keeps a packet's phase in its head. */
const byPhase = (program: string): RoutingFunction => ({
  program,
  leastVcs: 2,
  ifUneven: { classVcs: HALVES, keepClass: true },
});
const adaptive = (routing: RoutingFunction): RoutingFunction => ({
  ...routing,
  readsCredits: true,
});
/** Each class of a dragonfly is one virtual channel, and any others serve only the links from the terminals. */
const ofDragonfly = (program: string, classes: number): RoutingFunction => ({
  program,
  leastVcs: classes,
  routers: { classVcs: upTo(classes).join(), ejectByClass: true, randomInjectionVc: true },
});

/** By topology and name. The manual lists them from here. */
export const BOOKSIM_ROUTING = {
  mesh: {
    dor: { program: "mesh" },
    dim_order: { program: "mesh" },
    xy_yx: byOrder("mesh-xy-yx"),
    adaptive_xy_yx: adaptive(byOrder("mesh-adaptive-xy-yx")),
    romm: byPhase("mesh-romm"),
    valiant: {
      ...byPhase("booksim-mesh-valiant"),
      routers: { bidForAll: true },
      remark: HAS_CYCLE,
    },
    min_adapt: {
      program: "booksim-mesh-min-adapt",
      leastVcs: 2,
      routers: { classVcs: "1:v,0", bidForAll: true },
      remark: ONE_OFFER,
    },
    planar_adapt: { program: "mesh", routers: { classVcs: "v/3+v/3:v" }, remark: ONE_OFFER },
  },
  torus: {
    dim_order: byPhase("booksim-torus-dim-order"),
    dim_order_bal: byPhase("torus-dim-order-bal"),
    valiant: {
      program: "booksim-torus-valiant",
      leastVcs: 4,
      routers: { bidForAll: true },
      ifUneven: { classVcs: QUARTERS },
      remark: `BookSim2 reads a variable that it has not set, and stops unless k is 2 or 3; as it was meant, ${HAS_CYCLE}`,
    },
    min_adapt: {
      program: "booksim-torus-min-adapt",
      leastVcs: 4,
      routers: { classVcs: "0,1,3", bidForAll: true },
      remark: `${ONE_OFFER}; unless wait_for_tail_credit = 1, it may deadlock`,
    },
  },
  cmesh: {
    dor: { program: "cmesh-dor" },
    dor_no_express: { program: "cmesh" },
    xy_yx: byOrder("cmesh-xy-yx"),
    xy_yx_no_express: byOrder("cmesh-xy-yx-no-express"),
  },
  fly: { dest_tag: { program: "fly" } },
  flatfly: {
    ran_min: { program: "flatfly" },
    xyyx: byOrder("flatfly-xyyx"),
    adaptive_xyyx: adaptive(byOrder("flatfly-adaptive-xyyx")),
    valiant: byPhase("flatfly-valiant"),
    ugal: adaptive(byPhase("flatfly-ugal")),
    ugal_xyyx: adaptive({
      program: "flatfly-ugal-xyyx",
      leastVcs: 4,
      ifUneven: { classVcs: QUARTERS },
    }),
  },
  fattree: { nca: { program: "fat-tree-nca" }, anca: adaptive({ program: "fat-tree-anca" }) },
  qtree: { nca: { program: "generalized-fat-tree" } },
  tree4: {
    nca: { program: "tree4" },
    anca: {
      program: "tree4-anca",
      remark:
        "BookSim2 keeps only one output of each priority, so this always climbs by the first port, there and here",
    },
  },
  dragonflynew: {
    min: ofDragonfly("dragonfly", 2),
    ugal: { ...adaptive(ofDragonfly("dragonfly-ugal", 3)), remark: HAS_CYCLE },
  },
  single: {
    single: { program: "single" },
    dest_tag: { program: "single" },
    none: { program: "single" },
  },
} as const satisfies Record<string, Record<string, RoutingFunction>>;

export type RoutedTopology = keyof typeof BOOKSIM_ROUTING;

export function routingFields(config: Config, topology: RoutedTopology): ExperimentInput {
  const functions: Readonly<Record<string, RoutingFunction>> = BOOKSIM_ROUTING[topology];
  const name = config.choice("routing_function", Object.keys(functions));
  const { program, leastVcs = 1, routers, ifUneven, readsCredits, remark } = functions[name];
  const what = `${name} on a ${topology}`;
  const ranges = readVcRanges(config);
  for (const { key, range } of ranges) {
    if (widthOf(range) < leastVcs)
      config.refuse(
        key,
        `${what} needs at least ${leastVcs} virtual channels${key === "num_vcs" ? "" : " in each range"}`,
      );
    if (program === "booksim-mesh-min-adapt" && range[0] > 0)
      config.refuse(
        key.replace("_end_", "_begin_"),
        `BookSim2's ${what} stops with an error unless every range begins at 0`,
      );
  }
  if (routers?.bidForAll && config.text("vc_allocator") === "piggyback")
    config.refuse(
      "vc_allocator",
      `that is not modelled with ${what}, which offers several ranges of virtual channels; use another allocator`,
    );
  if (remark) config.note("routing_function", remark);
  const uneven = ifUneven && ranges.find(({ range }) => widthOf(range) % leastVcs !== 0);
  if (uneven)
    config.note(
      uneven.key,
      `${what} divides ${counted(widthOf(uneven.range), "virtual channel")} among ${leastVcs} classes, which then share some, in BookSim2 and here; so it may deadlock`,
    );
  const isEarly = readsCredits && config.integer("routing_delay", 0) === 0;
  const wastesGrants = routers?.bidForAll && config.flag("speculative");
  return {
    program,
    ...routers,
    ...(uneven && ifUneven),
    ...(isEarly && { earlyOccupancy: true }),
    ...(wastesGrants && { booksimTurns: true }),
  };
}
