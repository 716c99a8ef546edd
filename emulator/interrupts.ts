import { INTERRUPT } from "../isa/index.js";

export interface InterruptType {
  readonly code: number;
  readonly name: string;
  /** When it is taken, and what follows. */
  readonly effect: string;
}

/** The paper's five interrupts, most urgent first. The paper gives no order, so that is ours. */
// prettier-ignore
export const INTERRUPTS: readonly InterruptType[] = [
  { code: INTERRUPT.hardwareFailure, name: "hardware failure", effect: "Taken at once, in any state. The handler halts" },
  { code: INTERRUPT.programCheck, name: "program check", effect: "Taken at the instruction at fault. The handler halts" },
  { code: INTERRUPT.notImplemented, name: "instruction not implemented", effect: "Taken at the instruction at fault. The handler halts" },
  { code: INTERRUPT.localController, name: "local communication controller", effect: "Waits until the handler is idle or halted. The control program runs, privileged" },
  { code: INTERRUPT.inputPort, name: "input port", effect: "Waits until the handler is normal and idle. The routing program runs" },
];

/** Why a handler halted. */
export interface Halt {
  /** One of `INTERRUPT`. */
  readonly interrupt: number;
  readonly message: string;
  /** The address of the instruction at fault, or of the last one before the program ran off its end. */
  readonly address: number;
  /** The memory that the address is in. */
  readonly memory: "handler" | "controller" | "processor";
}

/** Thrown within an instruction to abandon it. */
export class ProgramCheck extends Error {
  constructor(
    message: string,
    readonly interrupt: number = INTERRUPT.programCheck,
    /** Set when the fault is in the local processor's routine. */
    readonly routineAddress?: number,
  ) {
    super(message);
  }
}
