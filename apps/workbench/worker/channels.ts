import type { Graph } from "../../../topology/index.js";
import type { Channel } from "./protocol.js";

export function channelOf({ inputPeer, outputPeer }: Graph, output: number): Channel {
  return outputPeer[output] >= 0 ? outputPeer[output] : inputPeer.length + output;
}
