/** Every command, in the order of `flitwork --help`. */
import { SLURM_TASK } from "../slurm/task.js";
import type { Subcommand } from "../subcommand.js";
import { DIAGNOSE_COMMAND } from "./analyse/diagnose.js";
import { PERMUTATIONS_COMMAND } from "./analyse/permutations.js";
import { RELIABILITY_COMMAND } from "./analyse/reliability.js";
import { SIZE_COMMAND } from "./analyse/size.js";
import { TABLES_COMMAND } from "./analyse/tables.js";
import { ASM_COMMAND } from "./firmware/asm.js";
import { DEBUG_COMMAND } from "./firmware/debug.js";
import { DISASM_COMMAND } from "./firmware/disasm.js";
import { EXEC_COMMAND } from "./firmware/exec.js";
import { NEW_COMMAND } from "./firmware/new.js";
import { ROUTE_COMMAND } from "./firmware/route.js";
import { SYNTH_COMMAND } from "./firmware/synth.js";
import { VERIFY_COMMAND } from "./firmware/verify.js";
import { COMPLETION_COMMAND, wordCompleter } from "./help/completion.js";
import { DESCRIBE_COMMAND } from "./help/describe.js";
import { LIST_COMMAND } from "./help/list.js";
import { DISTANCE_COMMAND } from "./papers/distance.js";
import { MULTIPLY_COMMAND } from "./papers/multiply.js";
import { SOURCE_ROUTE_COMMAND } from "./papers/source-route.js";
import { STUDY_COMMAND } from "./papers/study.js";
import { TWINS_COMMAND } from "./papers/twins.js";
import { CONVERT_COMMAND } from "./simulate/convert.js";
import { MODEL_COMMAND } from "./simulate/model.js";
import { REPORT_COMMAND } from "./simulate/report.js";
import { RUN_COMMAND } from "./simulate/run.js";
import { SWEEP_COMMAND } from "./simulate/sweep.js";
import { WORKBENCH_COMMAND } from "./simulate/workbench.js";

export const COMMANDS: readonly Subcommand[] = [
  RUN_COMMAND,
  SWEEP_COMMAND,
  REPORT_COMMAND,
  MODEL_COMMAND,
  CONVERT_COMMAND,
  WORKBENCH_COMMAND,
  NEW_COMMAND,
  ROUTE_COMMAND,
  VERIFY_COMMAND,
  DEBUG_COMMAND,
  EXEC_COMMAND,
  SYNTH_COMMAND,
  ASM_COMMAND,
  DISASM_COMMAND,
  LIST_COMMAND,
  DESCRIBE_COMMAND,
  COMPLETION_COMMAND,
  SIZE_COMMAND,
  TABLES_COMMAND,
  RELIABILITY_COMMAND,
  PERMUTATIONS_COMMAND,
  DIAGNOSE_COMMAND,
  STUDY_COMMAND,
  SOURCE_ROUTE_COMMAND,
  DISTANCE_COMMAND,
  TWINS_COMMAND,
  MULTIPLY_COMMAND,
  SLURM_TASK,
  wordCompleter(() => COMMANDS),
];
