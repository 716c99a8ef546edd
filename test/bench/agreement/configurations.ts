/**
 * Random BookSim2 configurations. Each choice is a hash of the seed, the draw's number and the choice's name, so a new
 * choice leaves the others as they were.
 */
import { createHash } from "node:crypto";
import { BOOKSIM_ROUTING } from "../../../experiments/booksim/routing.js";
import { upTo } from "../../../support/index.js";

function diceFor(seed, number) {
  const fraction = (name) =>
    createHash("sha1").update(`${seed} ${number} ${name}`).digest().readUInt32BE() / 2 ** 32;
  const pick = (name, values) => values[Math.floor(fraction(name) * values.length)];
  const chance = (name, odds) => fraction(`whether ${name}`) < odds;
  /** Gives each key one of its values with these odds, and otherwise leaves it out. */
  const some = (odds, table) =>
    Object.fromEntries(
      Object.entries(table)
        .filter(([key]) => chance(key, odds))
        .map(([key, values]) => [key, pick(key, values)]),
    );
  const between = (name, least, most) => least + Math.floor(fraction(name) * (most - least + 1));
  return { fraction, pick, chance, some, between };
}

/** A tree with a few more links, of which some are slow, and up to three terminals at each router. */
function anynet({ between, chance }) {
  const routers = between("routers", 3, 8);
  let terminals = 0;
  const lines = upTo(routers).map((router) => {
    const nodes = upTo(between(`nodes ${router}`, router < 2 ? 1 : 0, 3));
    const parent = between(`parent ${router}`, 0, router - 1);
    const links = upTo(router).filter(
      (other) => other === parent || chance(`link ${router} ${other}`, 0.2),
    );
    const latency = (other) =>
      chance(`slow ${router} ${other}`, 0.3) ? ` ${between(`latency ${other}`, 2, 6)}` : "";
    return [
      `router ${router}`,
      ...nodes.map(() => `node ${terminals++}`),
      ...links.map((other) => `router ${other}${latency(other)}`),
    ].join(" ");
  });
  return { terminals, graph: `${lines.join("\n")}\n` };
}

const kAryN =
  (...sizes) =>
  ({ pick }) => {
    const [k, n] = pick("size", sizes);
    return { keys: { k, n }, terminals: k ** n };
  };

/** The networks are small, since BookSim2 is slow. */
// prettier-ignore
const NETWORKS = {
  mesh: kAryN([4, 2], [4, 2], [4, 2], [3, 2], [5, 2], [2, 3], [3, 3], [2, 4], [8, 1], [6, 2]),
  // BookSim2's valiant stops on a ring of more than three routers.
  torus: (dice, name) => kAryN([3, 2], [2, 3], [3, 3], ...(name === "valiant" ? [] : [[4, 2], [4, 2], [4, 2], [5, 2], [6, 2], [8, 1], [7, 1]]))(dice),
  fly: kAryN([2, 3], [2, 4], [4, 2], [3, 2], [8, 1]),
  fattree: kAryN([2, 3], [2, 4], [4, 2], [3, 2], [3, 3]),
  qtree: kAryN([4, 3]),
  tree4: kAryN([4, 3]),
  cmesh({ pick }, name) {
    const k = pick("size", name.endsWith("no_express") ? [2, 2, 3, 4] : [2, 2, 4]);
    return { keys: { k, n: 2, c: 4, x: k, y: k, xr: 2, yr: 2 }, terminals: 4 * k * k };
  },
  flatfly({ pick }) {
    const [k, n, side] = pick("size", [[4, 2, 1], [3, 2, 1], [2, 2, 2], [3, 2, 2], [4, 1, 2], [8, 1, 1], [2, 3, 1], [3, 3, 1], [2, 1, 3]]);
    const x = pick("row", [k, k, k ** n, 1]);
    return { keys: { k, n, c: side ** 2, x, y: x, xr: side, yr: side }, terminals: k ** n * side ** 2 };
  },
  dragonflynew({ pick }) {
    const k = pick("size", [1, 1, 2]);
    return { keys: { k, n: 1 }, terminals: 2 * k * k * (2 * k * k + 1) };
  },
  single({ pick }) {
    const ports = pick("size", [4, 7, 16]);
    return { keys: { in_ports: ports, out_ports: ports }, terminals: ports };
  },
  anynet,
};

export const FUNCTIONS = [
  ...Object.entries(BOOKSIM_ROUTING).flatMap(([topology, functions]) =>
    Object.keys(functions).map((name) => [topology, name]),
  ),
  ["anynet", "min"],
];

/** The fewest virtual channels with which BookSim2 runs a function. */
function leastVcs(topology, name) {
  if (topology === "dragonflynew") return name === "ugal" ? 3 : 2;
  if (topology === "torus") return name.startsWith("dim_order") ? 2 : 4;
  if (name === "ugal_xyyx") return 4;
  return /xy|romm|valiant|ugal|min_adapt/.test(name) ? 2 : 1;
}

// prettier-ignore
const ALLOCATORS = [
  "separable_input_first", "separable_input_first", "separable_output_first", "islip(2)", "select", "pim", "pim(3)", "loa",
  "wavefront", "max_size", "rr_wavefront", "separable_input_first(matrix)", "separable_output_first(matrix)",
];

// prettier-ignore
const PRIORITIES = ["age", "age", "age", "class", "network_age", "local_age", "hop_count", "queue_length", "sequence"];

function routerKeys({ some, pick, chance }, vcs) {
  return {
    num_vcs: vcs,
    ...some(0.8, { vc_buf_size: [1, 2, 3, 4, 4, 6, 16, 32] }),
    ...(chance("buf_size", 0.1) && { buf_size: vcs * pick("buf_size", [2, 5]) + 1 }),
    ...some(0.7, { vc_allocator: ALLOCATORS, sw_allocator: ALLOCATORS }),
    ...some(0.45, { routing_delay: [0, 0, 0, 2, 3], credit_delay: [1, 2, 4] }),
    ...some(0.25, { wait_for_tail_credit: [1], use_noc_latency: [0], speculative: [1] }),
    ...some(0.15, {
      hold_switch_for_packet: [1],
      input_speedup: [2, 3],
      output_speedup: [2, 3],
      internal_speedup: ["1.5", "1.7", "2.0"],
    }),
    ...some(0.08, { st_prepare_delay: [1], st_final_delay: [2, 3] }),
    ...some(0.1, {
      vc_busy_when_full: [1],
      vc_prioritize_empty: [1],
      vc_shuffle_requests: [1],
      output_buffer_size: [1, 2, 8],
    }),
    ...some(0.25, { priority: PRIORITIES, vc_priority_donation: [1] }),
    ...(chance("speculative", 0.25) &&
      some(0.35, {
        spec_check_elig: [0],
        spec_check_cred: [0],
        spec_sw_allocator: ALLOCATORS,
        spec_mask_by_reqs: [1],
        vc_allocator: ["piggyback"],
      })),
    // Flitwork says that these have no effect with the other keys.
    ...some(0.05, {
      private_bufs: [2],
      private_buf_size: [3],
      private_buf_start_vc: [0],
      private_buf_end_vc: [0],
      max_held_slots: [2],
      feedback_aging_scale: [2],
      feedback_offset: [3],
      fail_seed: [5],
      class_priority: [2],
      alloc_iters: [3],
      arb_type: ["matrix"],
      output_delay: [2],
      vct: [1],
    }),
  };
}

function patternKeys({ pick, some, between }, { k = 8, n = 2, xr = 1 }, terminals) {
  const bits = Math.log2(terminals);
  const side = Math.sqrt(terminals);
  const [one, other] = [between("one", 0, terminals - 2), terminals - 1];
  const digits = (k * xr) ** n === terminals ? "" : `({${terminals},1,1})`;
  const traffic = pick("traffic", [
    ...Array(6).fill("uniform"),
    ...(Number.isInteger(bits) ? ["bitcomp", "bitcomp", "bitrev", "shuffle"] : []),
    ...(bits % 2 === 0 ? ["transpose", "transpose"] : []),
    ...(Number.isInteger(side) ? [`badperm_yarc({${side},2,1})`] : []),
    ...(terminals === 64 ? ["taper64", "taper64"] : []),
    ...(terminals % (2 * k * k) === 0 ? ["bad_dragon", "bad_dragon"] : []),
    `tornado${digits}`,
    `neighbor${digits}`,
    "randperm",
    `randperm(${one})`,
    pick("hotspot", ["hotspot", `hotspot(${one})`, `hotspot({{${one},${other}},{1,3}})`]),
    `background({{${one}}})`,
    "diagonal",
    "asymmetric",
  ]);
  return { traffic, ...some(traffic === "randperm" ? 0.8 : 0.02, { perm_seed: [1, 7, 42] }) };
}

const KINDS = ["read_request", "write_request", "read_reply", "write_reply"];

/** The four ranges are halves, apart, all the same, or anywhere. */
function replyKeys({ pick, some, between, chance }, least, { mustShare, isLarge }) {
  const width = least + pick("width", isLarge ? [0, 1] : [0, 0, 1, 2]);
  const layout = mustShare
    ? "shared"
    : pick("layout", ["halves", "halves", "apart", "shared", "anywhere", "anywhere"]);
  const vcs = width * { halves: 2, apart: 4, shared: 1, anywhere: 2 }[layout];
  const rangeOf = (kind, at) => {
    if (layout === "shared") return [0, vcs - 1];
    if (layout === "apart") return [at * width, (at + 1) * width - 1];
    if (layout === "halves")
      return chance("negative", 0.3) ? [-1, -1] : [(at >> 1) * width, ((at >> 1) + 1) * width - 1];
    const first = between(`${kind} first`, 0, vcs - least);
    return [first, between(`${kind} last`, first + least - 1, vcs - 1)];
  };
  const keys = KINDS.flatMap((kind, at) => [
    [`${kind}_begin_vc`, rangeOf(kind, at)[0]],
    [`${kind}_end_vc`, rangeOf(kind, at)[1]],
    ...Object.entries(some(0.6, { [`${kind}_size`]: [2, 4, 5] })),
    ...Object.entries(some(0.2, { [`${kind}_subnet`]: [0] })),
  ]);
  return {
    num_vcs: vcs,
    use_read_write: 1,
    ...Object.fromEntries(keys),
    ...some(0.4, { write_fraction: ["0.0", "0.2", "0.7", "1.0"] }),
  };
}

function sizeKeys({ some, pick, chance }) {
  if (!chance("sizes", 0.15)) return some(0.8, { packet_size: [2, 3, 4, 5, 8, 12] });
  return {
    packet_size: pick("sizes", ["{{1,5}}", "{{2,4,9}}"]),
    ...some(0.6, { packet_size_rate: ["{{3,1}}", "{{1,2,1}}"] }),
  };
}

/** The figures that are compared are those of class 0, which no other class outranks. */
function classKeys({ pick, some }, traffic) {
  return {
    classes: pick("classes", [2, 2, 3]),
    traffic: `{${traffic},uniform}`,
    packet_size: pick("class sizes", ["{1,5}", "{4,2}", "{2,1,8}", "3"]),
    ...some(0.5, {
      priority: ["class"],
      class_priority: ["{2,0,1}", "{1}"],
      measure_stats: ["{1,1}"],
    }),
  };
}

function runKeys({ some, pick, chance }, terminals) {
  if (chance("batch", 0.12))
    return {
      sim_type: "batch",
      ...some(0.2, { include_queuing: [0] }),
      batch_size: Math.ceil(pick("batch_size", [4000, 10_000]) / terminals),
      ...some(0.5, { batch_count: [2, 3], max_outstanding_requests: [1, 4, 16] }),
    };
  return {
    ...some(0.3, { injection_rate_uses_flits: [1], sample_period: [800, 1500] }),
    ...some(0.1, { warmup_periods: [0, 2, 4], max_samples: [8, 12], sim_count: [2] }),
    ...some(0.08, { include_queuing: [0], measure_stats: [1] }),
    ...(chance("bursts", 0.15) && {
      injection_process: "on_off",
      ...pick("bursts", [
        {},
        { burst_alpha: "0.1", burst_beta: "0.05" },
        { burst_alpha: "0.02", burst_beta: "-1.0", burst_r1: "1.0" },
        { burst_alpha: "-1.0", burst_beta: "0.3", burst_r1: "1.0" },
        { injection_process: "on_off({0.05,-1.0,0.7})" },
      ]),
    }),
  };
}

/**
 * The draw's keys, without a rate or a seed. `share` is the part of the overloaded throughput at which latency is first
 * tried, and `overload` is the offered load at which throughput is measured, in flits.
 */
export function drawConfiguration(seed, number) {
  const dice = diceFor(seed, number);
  const [topology, name] = dice.pick("function", FUNCTIONS);
  const { keys: shape = {}, terminals, graph } = NETWORKS[topology](dice, name);
  const least = leastVcs(topology, name);
  // BookSim2's ugal on a dragonfly insists on three, and its large routers are very slow with many.
  const isLarge = terminals > 32;
  const usual = [1, 2, 2, 3, 4, 4, 5, ...(isLarge ? [] : [6, 8, 16])];
  const counts = topology === "dragonflynew" && name === "ugal" ? [3] : usual;
  const vcs = Math.max(least, dice.pick("num_vcs", counts));
  // BookSim2 stops if a range of this function begins above 0.
  const mustShare = topology === "mesh" && name === "min_adapt";
  const keys = {
    topology,
    ...shape,
    routing_function: name,
    ...routerKeys(dice, vcs),
    ...patternKeys(dice, shape, terminals),
    ...(dice.chance("replies", 0.25)
      ? replyKeys(dice, least, { mustShare, isLarge })
      : sizeKeys(dice)),
    ...runKeys(dice, terminals),
  };
  const isPlain = !(keys.use_read_write ?? keys.sim_type ?? keys.injection_process);
  if (isPlain && keys.priority !== "sequence" && dice.chance("classes", 0.15))
    Object.assign(keys, classKeys(dice, keys.traffic));
  // These take BookSim2 a time that grows with the square of a router's virtual channels.
  if (/pim|loa|wavefront|max_size/.test(keys.vc_allocator) && keys.num_vcs * terminals > 150)
    delete keys.vc_allocator;
  const share = 0.25 + 0.55 * dice.fraction("share");
  return { number, keys, graph, terminals, share, overload: dice.pick("overload", [1, 1, 1.5]) };
}
