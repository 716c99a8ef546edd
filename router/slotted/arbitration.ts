/** One arbiter serves the outputs, and then the multiplexers. */
import type { Arbiter, RequestTimes } from "../arbiters/arbiter.js";
import { ARBITERS } from "../arbiters/catalogue.js";
import { arbiterContext } from "../arbiters/context.js";
import type { Lanes } from "./lanes.js";
import type { Lending } from "./lending.js";
import type { Muxes } from "./muxes.js";
import { holdingSwitch } from "./switch-hold.js";

export function createArbiter(
  lanes: Lanes,
  muxes: Muxes | undefined,
  lending: Lending | undefined,
  sentAt: Int32Array,
): Arbiter {
  const { outputRouter, inputRouter } = lanes.graph;
  const outputs = outputRouter.length;
  const resources = outputs + (muxes ? inputRouter.length : 0);
  const context = arbiterContext(lanes, "switch", resources, (resource) =>
    resource < outputs ? outputRouter[resource] : inputRouter[resource - outputs],
  );
  const { priorityOf } = lending ?? context;
  const times: RequestTimes = {
    askedAt: (lane) => lanes.notBefore[lane],
    freeSince: (resource) => (muxes && resource >= outputs ? muxes.freeAt : sentAt)[resource],
  };
  const arbiter = ARBITERS[lanes.options.arbiter]({ ...context, priorityOf, times });
  return lanes.options.holdSwitch ? holdingSwitch(arbiter, lanes, resources) : arbiter;
}
