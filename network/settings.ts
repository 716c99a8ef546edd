import type { PipelinedOptions } from "../router/index.js";
import type { FirmwareOptions } from "./firmware/firmware.js";
import type { Timing } from "./firmware/timed-routing.js";

/** How the routers are built and timed. */
export interface RouterSettings
  extends Omit<PipelinedOptions, "sharesHandler">, Timing, FirmwareOptions {}
