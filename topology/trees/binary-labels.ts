/**
 * A complete binary tree by its labels: the root is 1, and the children of h are 2h and 2h + 1. So the
 * bits below a label's leading one are the turns from the root, 0 for left and 1 for right.
 */

/** The root is on level 0. */
export function levelOf(label: number): number {
  return 31 - Math.clz32(label);
}

/** A label's place, from 0, in the order that puts each label between its two subtrees. */
export function inorderIndex(label: number, leafLevel: number): number {
  const fromLeft = label - 2 ** levelOf(label);
  return (2 * fromLeft + 1) * 2 ** (leafLevel - levelOf(label)) - 1;
}

/** A label's place, from 0, in the order that puts each label before its two subtrees. */
export function preorderIndex(label: number, leafLevel: number): number {
  let order = 0;
  // A left child follows its parent at once. A right child also follows its sibling's subtree.
  for (let at = label; at > 1; at >>= 1)
    order += at % 2 === 0 ? 1 : 2 ** (leafLevel - levelOf(at) + 1);
  return order;
}
