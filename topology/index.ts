export { TOPOLOGIES } from "./catalogue.js";
export type { Blueprint, Parameter, TopologyDefinition, TopologyParams } from "./definition.js";
export { type Graph, GraphBuilder, NO_PEER, peerOfPort, portsOf, terminalPeer } from "./graph.js";
export { type NetworkSpec, parseNetwork, printNetwork } from "./parameters.js";
export { Topology, createTopology } from "./topology.js";
export type { Point } from "./layouts.js";
