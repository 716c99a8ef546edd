/**
 * Where `arbiter` is given, there is one for the outputs' virtual channels, one for the switch's outputs, and one for
 * any buses. Each has its own state for each of those.
 */
import type { Arbiter } from "../arbiters/arbiter.js";
import { ARBITERS } from "../arbiters/catalogue.js";
import { arbiterContext } from "../arbiters/context.js";
import type { Datapath } from "./datapath.js";

export interface Arbiters {
  /** A resource is `output × vcs + vc`. */
  readonly forVcs?: Arbiter;
  /** A resource is an output of the switch. */
  readonly forSwitch?: Arbiter;
  /** A resource is a router. */
  readonly forBuses?: Arbiter;
}

export function createArbiters(datapath: Datapath): Arbiters {
  const { arbiter, vcs, outputSpeedup, sharedBus } = datapath.options;
  if (!arbiter) return {};
  const { outputRouter, routers } = datapath.graph;
  const atOutputs = (purpose: "vcs" | "switch", perOutput: number): Arbiter => {
    const routerOf = (resource: number): number => outputRouter[Math.floor(resource / perOutput)];
    const resources = outputRouter.length * perOutput;
    return ARBITERS[arbiter](arbiterContext(datapath, purpose, resources, routerOf));
  };
  return {
    forVcs: atOutputs("vcs", vcs),
    forSwitch: atOutputs("switch", outputSpeedup),
    ...(sharedBus !== "none" && {
      forBuses: ARBITERS[arbiter](arbiterContext(datapath, "switch", routers, (router) => router)),
    }),
  };
}
