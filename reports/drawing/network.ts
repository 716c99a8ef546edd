/** The picture of a network alone. */
import { type Network, type ReconfigureSpec, reshapedTopology } from "../../experiments/index.js";
import { counted } from "../../support/index.js";
import type { TwinPlan } from "../../topology/index.js";
import { drawDot } from "./dot.js";
import { drawSvg } from "./svg.js";

export function drawNetwork(
  network: Network,
  format: "svg" | "dot",
  reconfigure?: readonly ReconfigureSpec[],
  twins?: TwinPlan,
): string {
  const topology = reshapedTopology(network, reconfigure, twins);
  const { name, routers, terminals, graph } = topology;
  const subtitle = `${counted(routers, "router")}, ${counted(terminals, "terminal")}, ${counted(graph.channels, "channel")}.${twins ? " Each switch is two chips, side by side." : ""}`;
  const drawing = { topology, title: name, subtitle, strokes: [], marks: new Map() };
  return (format === "dot" ? drawDot : drawSvg)(drawing);
}
