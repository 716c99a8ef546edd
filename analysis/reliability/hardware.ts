/** What a network is built of, as the multistage literature counts its cost. */
import { Outages, listWorkingLinks } from "../../network/index.js";
import { type Graph, NO_PEER } from "../../topology/index.js";
import { countCrosspoints } from "../distance.js";

export interface Hardware {
  readonly switches: number;
  /** Links between switches. A channel each way between the same two ports is one link. */
  readonly links: number;
  readonly channels: number;
  readonly terminalChannels: number;
  /** Each switch's connected inputs times its connected outputs. */
  readonly crosspoints: number;
}

export function countHardware(graph: Graph): Hardware {
  return {
    switches: graph.routers,
    links: listWorkingLinks(new Outages(graph, [])).length,
    channels: graph.channels,
    terminalChannels:
      graph.injections.length + graph.outputPeer.filter((peer) => peer < NO_PEER).length,
    crosspoints: countCrosspoints(graph),
  };
}
