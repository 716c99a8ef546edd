import type { Model } from "./model.js";
import { rzetaModel } from "./rzeta.js";

/** Where several apply, the first is the best. */
export const MODELS: readonly Model[] = [rzetaModel];
