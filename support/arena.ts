import { sumBy } from "./numbers.js";

/** A copy of everything that an arena holds. */
export type Snapshot = readonly object[];

/** V8 keeps a short array where it can move, and so cannot compile in its address, unless it has a buffer of its own. */
export function pinnedInts(length: number): Int32Array {
  return new Int32Array(new ArrayBuffer(4 * length));
}

/**
 * The owner of a simulation's changing state. Every part takes its arrays and counters from here,
 * so a snapshot is one copy and no part needs code of its own for saving.
 */
export class Arena {
  private readonly owners: object[] = [];

  /** Adopts an object whose fields are all plain data. */
  keep<T extends object>(state: T): T {
    this.owners.push(state);
    return state;
  }

  ints(length: number): Int32Array {
    return this.keep({ array: new Int32Array(this.buffer(4 * length)) }).array;
  }

  /** For numbers from 0 to 65,535. */
  shorts(length: number): Uint16Array {
    return this.keep({ array: new Uint16Array(this.buffer(2 * length)) }).array;
  }

  /** For numbers from 0 to 255. */
  octets(length: number): Uint8Array {
    return this.keep({ array: new Uint8Array(this.buffer(length)) }).array;
  }

  floats(length: number): Float64Array {
    return this.keep({ array: new Float64Array(this.buffer(8 * length)) }).array;
  }

  /** About what a snapshot takes. */
  get bytes(): number {
    const fields = this.owners.flatMap((owner): unknown[] => Object.values(owner));
    return sumBy(fields, (field) => (isArray(field) ? field.byteLength : 8));
  }

  snapshot(): Snapshot {
    return this.owners.map((owner) =>
      Object.fromEntries(Object.entries(owner).map(([field, value]) => [field, copyState(value)])),
    );
  }

  /** Arrays that kept their size are refilled in place, so references to them stay good. */
  restore(snapshot: Snapshot): void {
    snapshot.forEach((saved, at) => {
      const owner = this.owners[at] as Record<string, unknown>;
      for (const [field, value] of Object.entries(saved) as [string, unknown][]) {
        const current = owner[field];
        if (isArray(current) && isArray(value) && current.length === value.length) {
          current.set(value);
        } else {
          owner[field] = copyState(value);
        }
      }
    });
  }

  protected buffer(bytes: number): ArrayBufferLike {
    return new ArrayBuffer(bytes);
  }
}

/**
 * One thread's, whose arrays other threads see too. The first thread's makes the buffers. Given those, another's hands them
 * out again in the same order. What it is told to `keep` stays the thread's own.
 */
export class SharedArena extends Arena {
  private handedOut = 0;

  constructor(readonly buffers: SharedArrayBuffer[] = []) {
    super();
  }

  protected override buffer(bytes: number): ArrayBufferLike {
    const buffer = (this.buffers[this.handedOut++] ??= new SharedArrayBuffer(bytes));
    if (buffer.byteLength !== bytes) throw new Error("two threads have built different networks");
    return buffer;
  }
}

/** `structuredClone` alone would take several times as long. */
function copyState(value: unknown): unknown {
  if (isArray(value)) return value.slice();
  return typeof value === "object" && value !== null ? structuredClone(value) : value;
}

function isArray(value: unknown): value is Int32Array | Uint16Array | Uint8Array | Float64Array {
  return ArrayBuffer.isView(value);
}
