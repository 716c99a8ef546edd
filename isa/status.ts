/** The handler's status register. The fields are the paper's; their positions are ours. */

export const CONDITION = { equal: 0, low: 1, high: 2, undefined: 3 } as const;

/** The paper's interrupt codes. */
export const INTERRUPT = {
  hardwareFailure: 0,
  inputPort: 1,
  localController: 2,
  programCheck: 3,
  notImplemented: 4,
} as const;

export interface Status {
  /** The address of the next instruction. */
  address: number;
  condition: number;
  /** The code of the latest interrupt. */
  interrupt: number;
  /** 0 for no limit; i allows 2^i registers. */
  protect1: number;
  /** 0 for no limit; i allows 2^(i+4) words. */
  protect2: number;
  /** 1 when instructions come from the local communication controller's memory. */
  execute: number;
  privileged: number;
}

/** Each field's lowest bit and width. */
export const STATUS_FIELDS: readonly (readonly [keyof Status, number, number])[] = [
  ["address", 0, 16],
  ["condition", 16, 4],
  ["interrupt", 20, 4],
  ["protect1", 24, 3],
  ["protect2", 27, 3],
  ["execute", 30, 1],
  ["privileged", 31, 1],
];

/** The unsigned word. Fields left out are zero. */
export function packStatus(status: Partial<Status>): number {
  let word = 0;
  for (const [field, shift, width] of STATUS_FIELDS) {
    word |= ((status[field] ?? 0) & (2 ** width - 1)) << shift;
  }
  return word >>> 0;
}

export function unpackStatus(word: number): Status {
  const status = {} as Status;
  for (const [field, shift, width] of STATUS_FIELDS) {
    status[field] = (word >>> shift) & (2 ** width - 1);
  }
  return status;
}

/** The bit of a branch mask that stands for `condition`. Codes past 3 count as undefined. */
export function conditionBit(condition: number): number {
  return 0b1000 >> Math.min(condition, CONDITION.undefined);
}

export function registersAllowed(protect1: number): number {
  return protect1 === 0 ? 256 : 2 ** protect1;
}

export function wordsAllowed(protect2: number): number {
  return protect2 === 0 ? 65_536 : 2 ** (protect2 + 4);
}
