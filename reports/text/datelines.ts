/** What is wrong with the dateline of a cycle that runs round a ring, and how to mend it. */
import { type SourcePlace, lineText } from "../../emulator/index.js";
import type { Namer } from "../../experiments/index.js";
import { present } from "../../support/index.js";

export interface RingStep extends Omit<SourcePlace, "text"> {
  readonly router: number;
  readonly port: number;
  /** The class in which the packet leaves. It arrived in that of the step before. */
  readonly class: number;
}

export function isRing(cycle: readonly RingStep[]): boolean {
  return cycle.every(({ port }) => port === cycle[0].port);
}

/** Explains a ring that has a dateline, but whose packets go back to a lower class after it. */
export function forgottenClass(cycle: readonly RingStep[], nameOf: Namer): string[] | undefined {
  const inclassAt = (at: number): number => cycle[(at || cycle.length) - 1].class;
  const at = cycle.findIndex((step, each) => step.class < inclassAt(each));
  if (at < 0 || !isRing(cycle)) return undefined;
  const { router, class: lower } = cycle[at];
  return [
    `The ring has a dateline, but at router ${nameOf(router)}, ${lineText(cycle[at])} takes a packet from class ${inclassAt(at)} back to class ${lower}.`,
    "It must keep its class for the rest of the ring. A channel can depend on inclass, the class in which it came.",
  ];
}

export function datelineRemedy(
  cycle: readonly RingStep[],
  { classes, routers }: { readonly classes: number; readonly routers: number },
  nameOf: Namer,
): string[] {
  const [{ router, port, class: only }] = cycle;
  // Where there are other rings, a packet must also start afresh on each.
  const example =
    cycle.length === routers &&
    only === 0 &&
    `For example${classes > 1 ? "" : ", after .classes 2"}: OUT channel(${port}, inclass == 1 || router == ${router})`;
  const finding =
    classes === 1
      ? "The cycle runs round a ring. Add a dateline: declare one more class, and change to it on one link of the ring."
      : only === 0
        ? `The cycle runs round a ring by port ${port}, all in class 0. Each ring needs a dateline in each direction: a link on which the class changes.`
        : `The cycle runs round a ring by port ${port}, all in class ${only}. Packets must join each ring in a lower class, and change only at its dateline.`;
  return forgottenClass(cycle, nameOf) ?? present([finding, example]);
}
