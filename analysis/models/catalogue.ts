import { dilatedAcceptance } from "./dilated-acceptance.js";
import type { Model } from "./model.js";

/** Where several apply, the first is the best. */
export const MODELS: readonly Model[] = [dilatedAcceptance];
