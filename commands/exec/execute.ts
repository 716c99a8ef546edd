/** One header through a lone handler. */
import { type Diagnostic, listRegisters } from "../../assembler/index.js";
import {
  type Fault,
  type Handler,
  type TraceStep,
  describeHalt,
  namedHeader,
  traceStep,
} from "../../emulator/index.js";
import type { ProgramSpec } from "../../experiments/index.js";
import { classOf, portOf, registerNames } from "../../isa/index.js";
import { type HandlerOptions, LoneHandler } from "./lone-handler.js";

export interface ExecuteOptions extends HandlerOptions {
  /** Give each instruction. With `boot`, those of the controller's initialisation come first. */
  readonly trace?: boolean | "boot";
}

export interface ExecuteResult {
  /** The `OUT`'s port and class; `null` after a fault. */
  readonly port: number | null;
  readonly class: number | null;
  readonly instructions: number;
  /** Cycles spent waiting for the local processor. */
  readonly waitCycles: number;
  /** The registers' final signed values, each under its number and under its name. */
  readonly registers: Readonly<Record<string, number>>;
  /** The name of each register that has one, by its number. */
  readonly names: Readonly<Record<string, string>>;
  /** Each `ALT`, and then the `OUT`. */
  readonly candidates: readonly {
    readonly port: number;
    readonly class: number;
    readonly header: Readonly<Record<string, number>>;
  }[];
  /** Names that the program needed and that were not set, and so were 0. */
  readonly unset: readonly string[];
  readonly fault?: Fault;
  readonly trace?: readonly TraceStep[];
  readonly warnings: readonly Diagnostic[];
}

/** The registers that the program uses or that were loaded for it. */
function registersShown(
  { image, program, values }: LoneHandler,
  handler: Handler,
): Pick<ExecuteResult, "registers" | "names"> {
  const names = registerNames(image, program);
  const used = new Set([...listRegisters(image, program), ...values.map(([register]) => register)]);
  const entries = [...used]
    .sort((a, b) => a - b)
    .flatMap((register) =>
      [`R${register}`, names.get(register) ?? `R${register}`].map(
        (name) => [name, handler.registers[register]] as const,
      ),
    );
  return {
    registers: Object.fromEntries(entries),
    names: Object.fromEntries([...names].map(([register, name]) => [`R${register}`, name])),
  };
}

export function execute(spec: ProgramSpec, options: ExecuteOptions = {}): ExecuteResult {
  const lone = new LoneHandler(spec, options);
  const { image, program, values, header, unset, warnings } = lone;
  const controller = lone.newController();
  const trace: TraceStep[] = [];
  const startTrace = (): void =>
    controller.trace({ after: (step, core) => trace.push(traceStep(step, core, image, program)) });
  if (options.trace === "boot") startTrace();
  controller.initialise(values);
  if (options.trace) startTrace();
  const execution = controller.execute(header);
  const { instructions, waitCycles, halt } = execution;
  const candidates = execution.candidates.map((each) => ({
    port: portOf(each.channel),
    class: classOf(each.channel),
    header: namedHeader(image, each.header),
  }));
  const out = halt ? undefined : candidates.at(-1);
  return {
    port: out?.port ?? null,
    class: out?.class ?? null,
    instructions,
    waitCycles,
    ...registersShown(lone, controller.handler),
    candidates,
    unset: [...unset],
    ...(halt && { fault: describeHalt(halt, image, program, header) }),
    ...(options.trace && { trace }),
    warnings,
  };
}

/** A handler to be driven by hand: raise its interrupts, and step it. */
export type RoutingHandler = Pick<
  Handler,
  | "state"
  | "status"
  | "registers"
  | "memory"
  | "candidates"
  | "instructions"
  | "halt"
  | "step"
  | "run"
  | "interruptForHeader"
  | "interruptForControl"
  | "interruptForFailure"
>;

/** A handler that its controller has loaded with the program, and that is idle. */
export function createHandler(spec: ProgramSpec, options: HandlerOptions = {}): RoutingHandler {
  const lone = new LoneHandler(spec, options);
  const controller = lone.newController();
  controller.initialise(lone.values);
  return controller.handler;
}
