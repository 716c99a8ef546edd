/** BookSim2's topologies. */
import { type Config, type Host, type Keys, modelled, refused } from "../../formats/index.js";
import { InputError, attempt, keysOf } from "../../support/index.js";
import { type TopologyParams, createTopology, printNetwork } from "../../topology/index.js";
import { anynetFields } from "./anynet.js";
import { type RoutedNetwork, type RoutedTopology, routingFields } from "./routing.js";

export const NETWORK_KEYS: Keys = {
  topology: modelled(
    "torus",
    "`mesh`, `torus`, `cmesh`, `fly`, `flatfly`, `fattree`, `qtree`, `tree4`, `dragonflynew`, `single` or `anynet`",
  ),
  k: modelled(
    8,
    "The network's `k`. A torus of radix 2 becomes `double-hypercube`. It must be 4 for a `qtree` or a `tree4`",
  ),
  n: modelled(
    2,
    "The network's `n`. It must be 2 for a cmesh, 1 for a dragonfly, and 3 for a `qtree` or a `tree4`",
  ),
  c: modelled(
    1,
    "Terminals at each router of a flatfly or a cmesh: `xr` times `yr`, and for a cmesh 4",
  ),
  routing_function: modelled("none", "`program`, from those of the topology"),
  use_noc_latency: modelled(
    1,
    "With 1, a torus has a `linkLatency` of 2, and a link of a cmesh or a flatfly takes its length in cycles",
  ),
  x: modelled(
    8,
    "Routers in a row of a flatfly's chip, which numbers its terminals and measures its links",
  ),
  y: modelled(8, "BookSim2 only checks that it equals `x`"),
  xr: modelled(1, "Width of a router's block of terminals in a flatfly; 2 in a cmesh"),
  yr: modelled(1, "Height of that block"),
  link_failures: refused(
    0,
    "BookSim2's own draw of failed links is not modelled; an experiment can name faults",
  ),
  fail_seed: modelled(0, "It matters only with `link_failures`"),
  in_ports: modelled(5, "The terminals of `single`"),
  out_ports: modelled(5, "For `single`, it must equal `in_ports`"),
  subnets: refused(1, "Parallel copies of the network are not modelled"),
  network_file: modelled(
    "",
    "The graph of an `anynet`, in the working directory or beside the configuration",
  ),
};

interface Network {
  readonly topology: string;
  readonly params: TopologyParams;
  readonly linkLatency?: number;
}

const kAryN = (topology: string, config: Config): Network => ({
  topology,
  params: { k: config.integer("k", 2), n: config.integer("n", 1) },
});

/** BookSim2 takes any value but 1 for 0. */
const nocLatency = (config: Config): number => Number(config.integer("use_noc_latency", 0) === 1);

function insist(config: Config, key: string, value: number, why: string): void {
  if (config.integer(key, 0) !== value) config.refuse(key, `${why}, so it must be ${value}`);
}

function treeOf64(config: Config, topology: string, params: TopologyParams): Network {
  insist(config, "k", 4, "BookSim2 builds this tree in one size");
  insist(config, "n", 3, "BookSim2 builds this tree in one size");
  return { topology, params };
}

const NETWORKS: Readonly<Record<RoutedTopology, (config: Config) => Network>> = {
  mesh(config) {
    nocLatency(config); // A mesh's links take one cycle either way.
    return kAryN("mesh", config);
  },
  torus(config) {
    const torus = kAryN("torus", config);
    const { k, n } = torus.params;
    return {
      ...(k === 2 ? { topology: "double-hypercube", params: { n } } : torus),
      linkLatency: 1 + nocLatency(config),
    };
  },
  cmesh(config) {
    insist(config, "n", 2, "a cmesh has two dimensions");
    insist(config, "c", 4, "a cmesh has four terminals at each router");
    for (const key of ["xr", "yr"])
      insist(config, key, 2, "a cmesh's terminals are in blocks of 2 × 2");
    insist(config, "y", config.integer("x", 0), "BookSim2 wants it to equal x");
    const k = config.integer("k", 2);
    const name = config.text("routing_function");
    if (name === "dor" && k % 2 === 1)
      config.refuse(
        "k",
        "BookSim2 miswires the express links unless it is even; use dor_no_express",
      );
    if (name === "xy_yx" && k !== 2 && k !== 4)
      config.refuse(
        "k",
        "BookSim2's xy_yx delivers every packet only if it is 2 or 4; use xy_yx_no_express",
      );
    return { topology: "cmesh", params: { k, noc_latency: nocLatency(config) } };
  },
  fly: (config) => kAryN("fly", config),
  flatfly(config) {
    const [x, y, xr, yr] = ["x", "y", "xr", "yr"].map((key) => config.integer(key, 1));
    insist(config, "c", xr * yr, `each router has xr × yr = ${xr} × ${yr} terminals`);
    if (x !== y)
      config.note("y", "BookSim2 would stop, as it differs from x; here x alone gives the rows");
    if (xr !== yr)
      config.note(
        "yr",
        "BookSim2 would stop, as it differs from xr; here a block need not be square",
      );
    const { topology, params } = kAryN("flatfly", config);
    return {
      topology,
      params: { ...params, xr, yr, x, noc_latency: nocLatency(config), sorted_inputs: 1 },
    };
  },
  fattree: (config) => kAryN("fat-tree", config),
  qtree: (config) => treeOf64(config, "generalized-fat-tree", { h: 3, a: 4, b: 1 }),
  tree4: (config) => treeOf64(config, "tree4", {}),
  dragonflynew(config) {
    insist(config, "n", 1, "a dragonfly's groups have one dimension");
    return { topology: "dragonfly", params: { k: config.integer("k", 1) } };
  },
  single(config) {
    const k = config.integer("in_ports", 2);
    insist(config, "out_ports", k, "each terminal has one input and one output");
    config.note(
      "topology",
      "BookSim2 keeps this topology's keys but no longer builds it; here it is a fly with n = 1",
    );
    return { topology: "single", params: { k } };
  },
};

export function networkFields(config: Config, host: Host): RoutedNetwork {
  const name = config.choice("topology", [...keysOf(NETWORKS), "anynet"]);
  if (name === "anynet") return anynetFields(config, host);
  const { linkLatency = 1, ...spec } = NETWORKS[name](config);
  const topology = attempt(() => createTopology(spec));
  if (topology instanceof InputError) config.refuse("topology", topology.problem);
  return {
    network: printNetwork(spec),
    ...routingFields(config, name),
    ...(linkLatency > 1 && { linkLatency }),
  };
}
