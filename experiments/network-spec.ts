/** An experiment's `network`, as it may be written. */
import * as z from "zod/mini";
import type { Image } from "../isa/index.js";
import { InputError, checked, expecting, inField, integer, isMapping } from "../support/index.js";
import {
  type GraphSpec,
  TOPOLOGIES,
  type Topology,
  checkGraph,
  createTopology,
  parseNetwork,
  printNetwork,
} from "../topology/index.js";
import type { Host } from "./firmware.js";
import { graphFormatOf, readGraph } from "./graph-files/read.js";

/** A topology such as `mesh:k=16,n=2`, a graph, or the path of a graph's file. */
export type Network = string | GraphSpec;

const text = z.string(expecting("text"));

/** Text, a graph, or `{topology: mesh, k: 4}`, whose parameters may also be under `params`. */
export function checkNetwork(network: unknown): Network {
  if (!isMapping(network))
    return checked(
      z.string(expecting("a topology with its parameters, such as mesh:k=8,n=2, or a graph")),
      network,
      ["network"],
    );
  const { topology, params, ...rest } = network;
  if (topology === undefined && ["links", "routers", "edges", "nodes"].some((key) => key in rest))
    return checkGraph(network);
  const spec = parseNetwork(checked(text, topology, ["network", "topology"]));
  const numbers = z.record(
    text,
    integer(0, Number.MAX_SAFE_INTEGER),
    expecting("a mapping of parameters"),
  );
  const given = {
    ...checked(numbers, params ?? {}, ["network", "params"]),
    ...checked(numbers, rest, ["network"]),
  };
  return printNetwork({ ...spec, params: { ...spec.params, ...given } });
}

export function isGraphFile(network: string): boolean {
  const id = network.split(":")[0].trim().toLowerCase();
  return (
    graphFormatOf(network) !== undefined ||
    (/[./\\]/.test(network) && !network.includes("=") && !TOPOLOGIES.some((each) => each.id === id))
  );
}

/** The network, with no reference to a file. */
export function embeddedNetwork(network: Network, host: Host): Network {
  if (typeof network !== "string" || !isGraphFile(network)) return network;
  return inField(["network"], () => {
    if (host.readFile) return readGraph(host.readFile(network), network, host);
    throw new InputError(
      `${network} is a file; give its text to parseGraph, or give the option readFile`,
    );
  });
}

export function topologyFor(network: Network, host: Host): Topology {
  return inField(["network"], () => createTopology(embeddedNetwork(network, host)));
}

/** The network that an image was assembled for, if any. */
export function topologyOfImage({ network, graph }: Image): Topology | undefined {
  if (graph !== undefined) return createTopology(checkGraph(graph, ["program", "image", "graph"]));
  return network === null ? undefined : createTopology(network);
}
