import type { Study } from "../study.js";
import { lookAhead } from "./look-ahead.js";
import { Latencies } from "./router.js";
import { schemes } from "./schemes.js";
import { selections } from "./selection.js";
import { routeChecks, storage } from "./structure.js";

export const lapses: Study = {
  name: "lapses",
  summary: "Look-ahead, path selection and small tables in an adaptive mesh router",
  source:
    'Vaidya, Sivasubramaniam and Das, "LAPSES: a recipe for high performance adaptive router design"',
  *run(lab) {
    const latencies = new Latencies(lab);
    yield* lookAhead(latencies);
    yield* selections(latencies);
    yield* schemes(latencies);
    yield* storage(lab);
    yield* routeChecks();
  },
};
