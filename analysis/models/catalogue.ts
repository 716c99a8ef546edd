import { patelModel, switchChainModel } from "./closed-forms.js";
import { dilatedAcceptance } from "./dilated-acceptance.js";
import { hybridBandwidthModel } from "./hybrid-bandwidth.js";
import { inputSaturationModel } from "./input-saturation.js";
import type { Model } from "./model.js";
import { nonuniformBanyanModel } from "./nonuniform-banyan.js";
import { losslessModel, outputQueueModel } from "./output-queues.js";
import { routerQueueModel } from "./router-queue.js";
import { rzetaModel } from "./rzeta.js";

/** Where several apply, the first is the best. */
export const MODELS: readonly Model[] = [
  patelModel,
  switchChainModel,
  dilatedAcceptance,
  outputQueueModel,
  losslessModel,
  routerQueueModel,
  nonuniformBanyanModel,
  inputSaturationModel,
  rzetaModel,
  hybridBandwidthModel,
];
