/**
 * The cycles that an egress scheduler takes to pick a packet. From Tables I and II of Martínez, Alfaro, Sánchez and Claver,
 * "Hardware implementation study of several new egress link scheduling algorithms". A tree over a number of leaves that is
 * no power of two is as deep as one over the next.
 */

export type SchedulerCircuit =
  | { readonly kind: "drr"; readonly classes: number }
  /** The divider takes one cycle, plus one for each bit if it is segmented. */
  | { readonly kind: "scfq"; readonly classes: number; readonly dividerBits?: number }
  /** The table is read one entry a cycle, or `parallel` entries. */
  | { readonly kind: "table"; readonly entries: number; readonly parallel?: number };

const treeDepth = (leaves: number): number => Math.ceil(Math.log2(leaves));

/** `examined` is how far along a table the next active entry is. */
export function decisionCycles(circuit: SchedulerCircuit, examined: number): number {
  if (circuit.kind === "drr") return treeDepth(circuit.classes) + 3;
  if (circuit.kind === "scfq") return treeDepth(circuit.classes) + 2 + (circuit.dividerBits ?? 0);
  const { parallel } = circuit;
  const entries = Math.max(1, examined);
  return parallel ? Math.ceil(entries / parallel) + treeDepth(parallel) + 3 : entries + 2;
}
