import { adaptiveRouting } from "./adaptive.js";
import { firstProgram } from "./first-program.js";
import { hypercube } from "./hypercube.js";
import type { Lesson } from "./lesson.js";
import { ring } from "./ring.js";

export const LESSONS: readonly Lesson[] = [firstProgram, hypercube, ring, adaptiveRouting];
