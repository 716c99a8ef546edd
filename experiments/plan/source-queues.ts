/** The queues at the terminals: their defaults, which depend on the routers' queues and on the traffic. */
import { InputError } from "../../support/index.js";
import type { ExperimentInput } from "../schema/experiment.js";
import { syntheticOf } from "../traffic/spec.js";

const DEFAULT_PACKETS = { drawn: 8, listed: 1024 };

/** Only what is in use. */
export function sourceQueueSettings({
  queues,
  traffic,
  sourceQueue = queues === "priority" ? "priority" : undefined,
  sourcePackets,
}: ExperimentInput): Pick<ExperimentInput, "sourceQueue" | "sourcePackets"> {
  if (sourceQueue === "priority" || sourceQueue === "bounded")
    return {
      sourceQueue,
      sourcePackets: sourcePackets ?? DEFAULT_PACKETS[syntheticOf(traffic) ? "drawn" : "listed"],
    };
  if (sourcePackets === undefined) return {};
  throw new InputError("it has no effect unless the source queue is bounded or priority", [
    "sourcePackets",
  ]);
}
