/**
 * The handler's life. The two states and their two modes are the paper's; `halted` is our name for
 * where a program check or a hardware failure leaves it.
 */
import { createMachine } from "xstate";
import { StateTable, once } from "../support/index.js";

export const HANDLER_EVENTS = [
  /** The input port has loaded a header. */
  "HEADER",
  "OUT",
  "MSG",
  /** The local communication controller has a control program to run. */
  "CONTROL",
  /** `ECP`, with no packet under way. */
  "END_CONTROL",
  /** `ECP`, in the answer to a `MSG`. */
  "RESUME",
  /** A program check, or an instruction that is not implemented. */
  "CHECK",
  "FAILURE",
] as const;

export type HandlerEvent = (typeof HANDLER_EVENTS)[number];

export const handlerChart = once(() =>
  createMachine({
    id: "handler",
    initial: "normal",
    on: { FAILURE: ".halted" },
    states: {
      normal: {
        initial: "idle",
        states: {
          idle: { on: { HEADER: "operating", CONTROL: "#handler.privileged.operating" } },
          operating: {
            on: { OUT: "idle", MSG: "#handler.privileged.idle", CHECK: "#handler.halted" },
          },
        },
      },
      privileged: {
        initial: "idle",
        states: {
          idle: { on: { CONTROL: "operating", CHECK: "#handler.halted" } },
          operating: {
            on: {
              END_CONTROL: "#handler.normal.idle",
              RESUME: "#handler.normal.operating",
              CHECK: "#handler.halted",
            },
          },
        },
      },
      halted: { on: { CONTROL: "privileged.operating" } },
    },
  }),
);

export const handlerTable = once(() => new StateTable("handler", handlerChart, HANDLER_EVENTS));
