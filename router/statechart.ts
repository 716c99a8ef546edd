/** The packet flow of one virtual channel of an input controller. Only heads and tails step it. */
import { createMachine } from "xstate";
import { StateTable, once } from "../support/index.js";

export const FLOW_EVENTS = [
  /** A head is at the front of the buffer; under store-and-forward, with its tail behind it. */
  "HEAD",
  /** The handler has reached `OUT`. */
  "ROUTED",
  /** An output's virtual channel is granted. */
  "GRANTED",
  /** The tail has won the switch. */
  "TAIL",
] as const;

export type FlowEvent = (typeof FLOW_EVENTS)[number];

export const inputControllerChart = once(() =>
  createMachine({
    id: "inputController",
    initial: "idle",
    states: {
      idle: { on: { HEAD: "routing" } },
      routing: { on: { ROUTED: "awaitingOutput" } },
      awaitingOutput: { on: { GRANTED: "forwarding" } },
      forwarding: { on: { TAIL: "idle" } },
    },
  }),
);

export const flowTable = once(
  () => new StateTable("input-controller", inputControllerChart, FLOW_EVENTS),
);

export function flowStates(): Record<"idle" | "awaitingOutput" | "forwarding", number> {
  const table = flowTable();
  return {
    idle: table.state("idle"),
    awaitingOutput: table.state("awaitingOutput"),
    forwarding: table.state("forwarding"),
  };
}
