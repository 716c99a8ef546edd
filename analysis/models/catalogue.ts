import { hybridBandwidthModel } from "./hybrid-bandwidth.js";
import type { Model } from "./model.js";
import { nonuniformBanyanModel } from "./nonuniform-banyan.js";
import { routerQueueModel } from "./router-queue.js";
import { rzetaModel } from "./rzeta.js";

/** Where several apply, the first is the best. */
export const MODELS: readonly Model[] = [
  routerQueueModel,
  nonuniformBanyanModel,
  hybridBandwidthModel,
  rzetaModel,
];
