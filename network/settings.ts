import type {
  PipelinedOptions,
  SlottedOptions,
  SlottedSettings,
  TimedCommand,
} from "../router/index.js";
import type { SilentFaults } from "./faults/silent.js";
import type { FirmwareOptions } from "./firmware/firmware.js";
import type { RoutingTiming } from "./firmware/timed-routing.js";
import type { QueueRules } from "./terminals/bounded-queues.js";
import type { RetrySettings } from "./terminals/retries.js";

export const CORES = ["pipelined", "slotted"] as const;
export const SOURCE_QUEUES = ["unbounded", "discard", "bounded", "priority"] as const;

/** Those that an experiment has only where they are in use. */
export interface FurtherSettings extends SlottedSettings, RetrySettings {
  readonly core: (typeof CORES)[number];
  readonly sourceQueue: (typeof SOURCE_QUEUES)[number];
  readonly sourcePackets: number;
}

/** How the routers are built and timed. On the slotted core, all of its own settings are present. */
export interface RouterSettings
  extends
    Omit<PipelinedOptions, "sharesHandler">,
    RoutingTiming,
    FirmwareOptions,
    Partial<FurtherSettings>,
    Partial<Pick<SlottedOptions, "depthAt" | "parkingAt" | "packetFlits">> {
  readonly arbiterCommands?: readonly TimedCommand[];
  readonly silentFaults?: SilentFaults;
}

/** Whether a packet that finds no room is dropped, so that none ever waits for another's buffer. */
export function isLossy({
  flowControl = "back-pressure",
}: Pick<RouterSettings, "flowControl">): boolean {
  return flowControl !== "back-pressure";
}

/** Of the queue that each terminal stores, if it has one. Only packets that come at random, whatever arrives, may be lost. */
export function queueRulesOf(
  { sourceQueue = "unbounded", sourcePackets = 1, arbiter }: RouterSettings,
  isOpenLoop: boolean,
): QueueRules | undefined {
  if (sourceQueue === "bounded" || sourceQueue === "priority")
    return { packets: sourcePackets, isByPriority: sourceQueue === "priority", drops: isOpenLoop };
  // To lend its priority, a terminal must have made its next packet.
  return sourceQueue === "unbounded" && arbiter === "lending"
    ? { packets: 1, isByPriority: false, drops: false }
    : undefined;
}

/** The most that `OCC` gives, with links of one cycle, packets of the usual length and no depths of their own. */
export function mostOccupancy(
  settings: RouterSettings & { parkingPackets?: string | number },
): number {
  const { vcs, bufferFlits, core, bufferPackets, packetFlits = 1, parkingPackets } = settings;
  if (bufferPackets) return vcs * (bufferPackets + (settings.outputPackets ?? 0) + 1) * packetFlits;
  if (settings.queues === "latch") return vcs * (bufferFlits + 2);
  if (settings.queues === "register") return vcs * packetFlits;
  const parked = (Number(parkingPackets) || 0) * packetFlits;
  return vcs * (bufferFlits + parked + Number(core === "slotted"));
}
