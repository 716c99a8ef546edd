import { dilatedAcceptance } from "./dilated-acceptance.js";
import { hybridBandwidthModel } from "./hybrid-bandwidth.js";
import type { Model } from "./model.js";
import { nonuniformBanyanModel } from "./nonuniform-banyan.js";
import { rzetaModel } from "./rzeta.js";

/** Where several apply, the first is the best. */
export const MODELS: readonly Model[] = [
  nonuniformBanyanModel,
  hybridBandwidthModel,
  rzetaModel,
  dilatedAcceptance,
];
