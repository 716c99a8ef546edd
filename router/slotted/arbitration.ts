/** One arbiter serves the outputs, and then the gates. */
import type { Arbiter, RequestTimes } from "../arbiters/arbiter.js";
import { ARBITERS } from "../arbiters/catalogue.js";
import { arbiterContext } from "../arbiters/context.js";
import type { Gates } from "./gates.js";
import type { Lanes } from "./lanes.js";
import type { Lending } from "./lending.js";
import { holdingSwitch } from "./switch-hold.js";

export function createArbiter(
  lanes: Lanes,
  gates: Gates | undefined,
  lending: Lending | undefined,
  sentAt: Int32Array,
): Arbiter {
  const { outputRouter, inputRouter } = lanes.graph;
  const outputs = outputRouter.length;
  const resources = outputs + (gates ? inputRouter.length : 0);
  const context = arbiterContext(lanes, "switch", resources, (resource) =>
    resource < outputs ? outputRouter[resource] : inputRouter[resource - outputs],
  );
  const { priorityOf } = lending ?? context;
  const times: RequestTimes = {
    askedAt: (lane) => lanes.notBefore[lane],
    freeSince: (resource) => (gates && resource >= outputs ? gates.freeAt : sentAt)[resource],
  };
  const arbiter = ARBITERS[lanes.options.arbiter]({ ...context, priorityOf, times });
  return lanes.options.holdSwitch ? holdingSwitch(arbiter, lanes, resources) : arbiter;
}
