import type { Network } from "./network.js";

/** Follows packets through a network. A run with no observer pays nothing for this. A packet is its record. */
export interface NetworkObserver {
  /** Called in place of `network.routing.route`, which it must call. */
  route?(network: Network, input: number, vcClass: number, packet: number): number;
  routed?(network: Network, packet: number, instructions: number): void;
  /** The front packet of the buffer with this key has an output's virtual channel. */
  granted?(network: Network, buffer: number): void;
  /** It has been delivered, or else dropped at a fault. */
  left?(network: Network, packet: number, isDropped: boolean): void;
  /** A scheduler has given a packet an output's link, from `cycle` on. */
  sent?(network: Network, output: number, vcClass: number, packet: number, cycle: number): void;
}
