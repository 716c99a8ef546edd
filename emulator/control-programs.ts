/** The control programs that the local communication controller gives a handler. */
import {
  BY_MNEMONIC,
  CONDITION,
  type HandlerOptions,
  INTERRUPT,
  type Mnemonic,
  type Status,
  encode,
  packStatus,
} from "../isa/index.js";
import type { ControlStore } from "./handler.js";

export type RegisterValue = readonly [register: number, value: number];

const word = (mnemonic: Mnemonic, ...operands: number[]): number =>
  encode({ type: BY_MNEMONIC[mnemonic], operands, indirect: false });

/** The controller's R0 holds the status, R1 to R3 serve `LPG`, and the rest hold values for `LR`. */
const FIRST_VALUE = 4;
const MOST_VALUES = 256 - FIRST_VALUE;

/** `LPG` if there are words to be run from the handler's memory, an `LR` for each value, `LSR` if there is a status, and `ECP`. */
function controlProgram(
  values: readonly RegisterValue[],
  status?: Partial<Status>,
  words?: readonly number[],
): ControlStore {
  const control = [
    ...(words && !status?.execute ? [word("LPG", 1, 2, 3)] : []),
    ...values.map(([register], at) => word("LR", register, FIRST_VALUE + at)),
    ...(status ? [word("LSR", 0, 0)] : []),
    word("ECP"),
  ];
  return {
    registers: [
      packStatus(status ?? {}),
      control.length,
      0,
      words?.length ?? 0,
      ...values.map(([, value]) => value),
    ],
    memory: words ? control.concat(words) : control,
  };
}

/** Sets registers that last: constants and `.state`. More than fit in the controller take two programs. */
export function registerLoads(values: readonly RegisterValue[]): ControlStore[] {
  const batches = [values.slice(0, MOST_VALUES), values.slice(MOST_VALUES)];
  return batches.filter((batch) => batch.length > 0).map((batch) => controlProgram(batch));
}

/** The paper's initialisation: `LPG`, `LR`, `LSR` and `ECP`. */
export function initialisation(
  words: readonly number[],
  values: readonly RegisterValue[],
  { protect1, protect2, inController }: HandlerOptions,
): ControlStore[] {
  const status = {
    condition: CONDITION.undefined,
    interrupt: INTERRUPT.localController,
    protect1,
    protect2,
    execute: inController ? 1 : 0,
  };
  return [
    controlProgram(values.slice(0, MOST_VALUES), status, words),
    ...registerLoads(values.slice(MOST_VALUES)),
  ];
}

/** The answer to a `MSG`: the paper's `LSR` and `ECP`, after an `LR` for each register that it sets. */
export function answer(
  status: Status,
  address: number,
  values: readonly RegisterValue[],
): ControlStore | undefined {
  if (values.length > MOST_VALUES) return undefined;
  return controlProgram(values, {
    ...status,
    address,
    privileged: 0,
    interrupt: INTERRUPT.localController,
  });
}
