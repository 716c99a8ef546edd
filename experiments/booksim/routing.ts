/** BookSim2's routing functions: the program that makes each one's choices, and how it uses the virtual channels. */
import type { Config } from "../../formats/index.js";
import type { ExperimentInput } from "../schema/experiment.js";
import { usesReplies } from "./replies.js";

export type RoutedNetwork = ExperimentInput & { network: NonNullable<ExperimentInput["network"]> };

interface RoutingFunction {
  readonly program: string;
  /** It divides the virtual channels into this many equal parts. */
  readonly parts?: number;
  readonly leastVcs?: number;
  /** How many of a channel's virtual channels it ever takes, if that is not all. */
  readonly usedVcs?: (vcs: number) => number;
  /** With more virtual channels than this, the program cannot divide them as BookSim2 does, and another stands in. */
  readonly standIn?: { readonly above: number; readonly program: string; readonly why: string };
  /** What the user would not expect from its name. */
  readonly remark?: string;
}

const ONE_OFFER =
  "BookSim2 keeps only one output of each priority, so this routes in dimension order, there and here";
const HAS_CYCLE =
  "its channels have a cycle, in BookSim2 and here, so it may deadlock; flitwork verify shows it";

const halved = (program: string): RoutingFunction => ({ program, parts: 2 });

/** By topology and name. The manual lists them from here. */
export const BOOKSIM_ROUTING = {
  mesh: {
    dor: { program: "mesh" },
    dim_order: { program: "mesh" },
    xy_yx: halved("mesh-o1turn"),
    adaptive_xy_yx: halved("mesh-adaptive-xy-yx"),
    romm: halved("mesh-romm"),
    valiant: { ...halved("booksim-mesh-valiant"), remark: HAS_CYCLE },
    min_adapt: {
      program: "booksim-mesh-min-adapt",
      leastVcs: 2,
      remark: ONE_OFFER,
      standIn: {
        above: 3,
        program: "mesh",
        why: "a packet that takes the first of them must keep to it in BookSim2, but need not here",
      },
    },
    planar_adapt: {
      program: "mesh",
      leastVcs: 3,
      usedVcs: (vcs) => vcs - 2 * Math.floor(vcs / 3),
      remark: ONE_OFFER,
    },
  },
  torus: {
    dim_order: halved("booksim-torus-dim-order"),
    dim_order_bal: halved("torus-dim-order-bal"),
    valiant: {
      program: "booksim-torus-valiant",
      parts: 4,
      remark: `BookSim2 reads a variable that it has not set, and may stop; as it was meant, ${HAS_CYCLE}`,
    },
    min_adapt: {
      program: "booksim-torus-min-adapt",
      leastVcs: 4,
      usedVcs: () => 3,
      remark: `${ONE_OFFER}; unless wait_for_tail_credit = 1, it may deadlock`,
    },
  },
  cmesh: {
    dor: { program: "cmesh-dor" },
    dor_no_express: { program: "cmesh" },
    xy_yx: halved("cmesh-xy-yx"),
    xy_yx_no_express: halved("cmesh-xy-yx-no-express"),
  },
  fly: { dest_tag: { program: "fly" } },
  flatfly: {
    ran_min: { program: "flatfly" },
    xyyx: halved("flatfly-xyyx"),
    adaptive_xyyx: halved("flatfly-adaptive-xyyx"),
    valiant: halved("flatfly-valiant"),
    ugal: halved("flatfly-ugal"),
  },
  fattree: { nca: { program: "fat-tree-nca" }, anca: { program: "fat-tree-anca" } },
  dragonflynew: {
    min: { program: "dragonfly", leastVcs: 2, usedVcs: () => 2 },
    ugal: { program: "dragonfly-ugal", leastVcs: 3, usedVcs: () => 3, remark: HAS_CYCLE },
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
  const { parts = 1, leastVcs = parts, usedVcs, standIn, remark } = functions[name];
  if (remark) config.note("routing_function", remark);
  const vcs = config.integer("num_vcs", 1);
  const what = `${name} on a ${topology}`;
  if (vcs < leastVcs)
    config.refuse("num_vcs", `${what} needs at least ${leastVcs} virtual channels`);
  const isStoodIn = standIn !== undefined && vcs > standIn.above;
  if (isStoodIn) config.note("num_vcs", standIn.why);
  const { program } = isStoodIn ? standIn : functions[name];
  // Requests and replies have ranges of their own, and it is those that are divided.
  if (usesReplies(config)) {
    if (usedVcs) config.refuse("use_read_write", `that is not modelled with ${what}`);
    return { program };
  }
  if (vcs % parts !== 0) {
    config.refuse(
      "num_vcs",
      `${what} divides them into ${parts} classes, which in BookSim2 would then overlap, and that is not modelled; use a multiple of ${parts}`,
    );
  }
  const used = usedVcs?.(vcs) ?? vcs;
  if (used === vcs) return { program };
  config.note(
    "num_vcs",
    `between routers ${name} uses only ${used} of them, so every port here has ${used}`,
  );
  return { program, vcs: used };
}
