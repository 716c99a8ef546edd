/** The flows and priorities that a proof must try, which are none unless a header reads them. */
import { Undecidable } from "../../../emulator/index.js";
import { type Image, headersRead } from "../../../isa/index.js";
import { type Labels, MOST_PRIORITIES_KEPT } from "../../../network/index.js";
import { grouped, sum } from "../../../support/index.js";
import type { Choices } from "./choices.js";

export interface LabelOptions {
  readonly labels?: Labels;
  /** How a pair's flits are divided among the flows. By default, equally. */
  readonly flowParts?: (source: number, destination: number) => readonly number[];
}

/** Every flow is tried between every pair, whether or not the traffic sends it there. */
export class LabelChoices {
  flow = 0;
  priority = 0;
  private place = 0;
  /** A flow has no priorities if they are too many to try. */
  private readonly flows: { flow: number; priorities?: number[] }[];

  constructor(
    images: readonly Image[],
    private readonly options: LabelOptions,
  ) {
    const [readsFlow, readsPriority] = ["flow", "priority"].map((name) =>
      images.some((image) => headersRead(image, name)),
    );
    const flows = (readsFlow || readsPriority ? options.labels?.flows : undefined) ?? [];
    this.flows = flows.map(({ flow, priorities: { hasDeadlines, values } }) => ({
      flow,
      priorities: readsPriority ? (hasDeadlines ? undefined : values) : [0],
    }));
  }

  get isUsed(): boolean {
    return this.flows.length > 0;
  }

  /** Sets `flow` and `priority`. */
  choose(choices: Choices): void {
    if (!this.isUsed) return;
    const { flow, priorities } = this.flows[(this.place = choices.choose(this.flows.length))];
    if (!priorities)
      throw new Undecidable(
        `a header reads priority, and the traffic has deadlines or more than ${grouped(MOST_PRIORITIES_KEPT)} priorities`,
      );
    this.flow = flow;
    this.priority = priorities[choices.choose(priorities.length)];
  }

  /** The chosen flow's part of this pair's flits, against an equal part. */
  bias(source: number, destination: number): number {
    const parts = this.isUsed ? this.options.flowParts?.(source, destination) : undefined;
    const total = parts ? sum(parts) : 0;
    return parts && total > 0 ? (parts.length * parts[this.place]) / total : 1;
  }
}
