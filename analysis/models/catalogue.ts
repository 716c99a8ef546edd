import type { Model } from "./model.js";
import { routerQueueModel } from "./router-queue.js";

/** Where several apply, the first is the best. */
export const MODELS: readonly Model[] = [routerQueueModel];
