/** The events. A new one adds its line here, and its field of the result if it has one. */
import type { Plan } from "../plan.js";
import type { FormReport } from "../reconfiguration/forms.js";
import { reconfigurationEvent } from "../reconfiguration/reconfiguration.js";
import { arbiterEvent } from "./arbiter-schedule.js";
import type { EventKind } from "./event.js";
import { failureEvent } from "./failures.js";
import { type ChangeReport, reprogrammingEvent } from "./reprogramming.js";

export interface EventFigures {
  readonly reprogramming?: readonly ChangeReport[];
  /** For a network that can be reconfigured. */
  readonly reconfiguration?: FormReport;
}

/** In the order in which they act within a cycle, which is also that of their fields and their rows. */
export const EVENTS: readonly EventKind<Plan, EventFigures>[] = [
  failureEvent,
  reprogrammingEvent,
  reconfigurationEvent,
  arbiterEvent,
];
