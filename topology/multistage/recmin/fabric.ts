/**
 * What the reconfigurable networks share. Their graphs never change. A router whose outputs each choose an input by
 * themselves acts as several smaller routers if its firmware uses only some crosspoints, so a network's form is in
 * three names that firmware loads for each input.
 */
import type { Fact } from "../../../isa/index.js";
import type { Layout } from "../../layouts.js";

/** A packet leaves by port `base + ((dest >> shift) & mask)`. */
export interface Digit {
  readonly shift: number;
  readonly mask: number;
  readonly base: number;
}

export interface Fabric {
  /** The form that it has now. After this is changed, firmware must load its constants again. */
  readonly state: Int32Array;
  /** The crosspoints that the present form uses. */
  readonly area: number;
}

const MEANINGS = {
  shift: "The destination's bits that later routers look at",
  mask: "One less than the outputs that this input can reach",
  base: "The first of those outputs",
};

export function digitFacts(digitAt: (router: number, inport: number) => Digit): Fact[] {
  return (["shift", "mask", "base"] as const).map((name) => ({
    name,
    time: "load",
    perInput: true,
    meaning: MEANINGS[name],
    value: ({ router, inport }) => digitAt(router, inport)[name],
  }));
}

export const DIGIT_PORTS = [
  [
    "base to base + mask",
    "from the top of a router down: to a later stage, or from the last to terminals",
  ],
] as const;

const [LINE_PITCH, BOX_GAP, LEAD] = [0.45, 0.18, 0.85];

export interface Box {
  /** From 0 to 1, from the first stage to the last. */
  readonly across: number;
  readonly firstRow: number;
  readonly rows: number;
}

/** Each router is a box beside the lines that it takes, and each terminal is level with its own line. */
export function lineLayout(
  terminals: number,
  stages: () => number,
  boxOf: (router: number) => Box,
): Layout {
  const width = (): number => (stages() - 1) * Math.max(1.7, (terminals * LINE_PITCH) / 2.5);
  const lead = (): number => (stages() > 1 ? LEAD : 2 * LEAD);
  return {
    router(router) {
      const { across, firstRow, rows } = boxOf(router);
      return [across * width(), -LINE_PITCH * (firstRow + (rows - 1) / 2)];
    },
    boxHeight: 2 * LINE_PITCH - BOX_GAP,
    boxHeightOf: (router) => boxOf(router).rows * LINE_PITCH - BOX_GAP,
    terminal: (terminal, end) => [
      end === "source" ? -lead() : width() + lead(),
      -LINE_PITCH * terminal,
    ],
  };
}
