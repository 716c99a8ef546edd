/** A growing list of 32-bit integers. Hot loops read `items` and set `length` directly. */
export class IntList {
  items: Int32Array = new Int32Array(64);
  length = 0;

  push(value: number): void {
    if (this.length === this.items.length) this.reserve(this.length + 1);
    this.items[this.length++] = value;
  }

  /** Makes room for `capacity` items in all, and returns the array that holds them. */
  reserve(capacity: number): Int32Array {
    if (capacity > this.items.length) this.items = enlarged(this.items, capacity);
    return this.items;
  }
}

/** A copy of `array` with room for at least `capacity` items, and at least twice the size. */
export function enlarged(array: Int32Array, capacity: number): Int32Array {
  const larger = new Int32Array(Math.max(capacity, 2 * array.length));
  larger.set(array);
  return larger;
}
