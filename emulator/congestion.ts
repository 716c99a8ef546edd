/** Follows values from `OCC` through an execution in which the occupancies are not known. */
import {
  type Instruction,
  type NamedRegister,
  registerWritten,
  registersRead,
} from "../isa/index.js";
import { LIMITS, consecutive } from "../support/index.js";
import { isAlu } from "./alu.js";

/** What the firmware would do here cannot be told without running the network. */
export class Undecidable extends Error {}

export const UNLISTED_ANSWERS =
  "a MSG is not answered by a .processor routine, and a function's answers cannot be listed";

/** Whether the instruction can only pass an unknown value on, or compare it. */
export function toleratesUnknown({ type }: Instruction): boolean {
  return type.mnemonic === "CMP" || isAlu(type.mnemonic);
}

export class CongestionWatch {
  private readonly isUnknown = new Uint8Array(LIMITS.registers);

  private readonly headers: readonly number[];
  private readonly states: readonly number[];

  constructor(headers: number, states: readonly NamedRegister[]) {
    this.headers = consecutive(1, headers);
    this.states = states.map(({ register }) => register);
  }

  reset(): void {
    this.isUnknown.fill(0);
  }

  /** Notes an instruction that is about to be executed, and says whether it reads an unknown value. */
  reads(instruction: Instruction): boolean {
    const { isUnknown, headers, states } = this;
    const { mnemonic } = instruction.type;
    const carried =
      mnemonic === "OUT" ? [...headers, ...states] : mnemonic === "ALT" ? headers : [];
    const reads = [...registersRead(instruction), ...carried].some(
      (register) => isUnknown[register],
    );
    if (reads && !toleratesUnknown(instruction))
      throw new Undecidable(
        `a value from OCC reaches ${mnemonic}, and only comparisons of such values can be proven`,
      );
    const written = registerWritten(instruction);
    if (written !== undefined) isUnknown[written] = Number(reads || mnemonic === "OCC");
    return reads;
  }
}
