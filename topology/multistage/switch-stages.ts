/**
 * Stages of k × k switches between k^n terminals.
 *
 * A stage's inputs, and likewise its outputs, are lines, labelled with n radix-k digits. One digit is the
 * stage's pivot. A switch joins the lines that differ only in the pivot: the other digits are its row, and
 * the pivot is the port. A network is its pivots, and the permutations of lines between its stages.
 */
import type { Blueprint } from "../definition.js";
import { digitOf, equalRadices, withoutDigit } from "../digits.js";
import { routerFact } from "../facts.js";
import type { RouterPort } from "../graph.js";
import { Frame } from "./frame.js";
import { switchLayout } from "./layouts.js";

export interface SwitchStages {
  readonly k: number;
  readonly n: number;
  readonly stages: number;
  /** Digit 0, if left out. */
  readonly pivot?: (stage: number) => number;
  /** The line of stage 0 that a terminal sends on; if left out, that of its own number. */
  readonly entry?: (terminal: number) => number;
  /** The line of the next stage that a stage's output feeds; if left out, lines keep their labels. */
  readonly onward?: (line: number, stage: number) => number;
}

/** Rotates the low `digits` digits, so that the highest of them becomes digit 0. */
export function shuffle(line: number, k: number, digits: number): number {
  const [block, top] = [k ** digits, k ** (digits - 1)];
  const low = line % block;
  return line - low + (low % top) * k + Math.floor(low / top);
}

/** The inverse of `shuffle`. */
export function unshuffle(line: number, k: number, digits: number): number {
  const low = line % k ** digits;
  return line - low + (low % k) * k ** (digits - 1) + Math.floor(low / k);
}

/** Terminal `t` receives from line `t` of the last stage. */
export function switchStages(network: SwitchStages): Blueprint {
  const { k, n, stages, pivot = () => 0, entry, onward = (line) => line } = network;
  const terminals = k ** n;
  const frame = new Frame(stages, k ** (n - 1));
  const portOf = (stage: number, line: number): RouterPort => [
    frame.routerAt(stage, withoutDigit(line, k, pivot(stage))),
    digitOf(line, k, pivot(stage)),
  ];
  return {
    routers: frame.routers,
    terminals,
    portsPerRouter: k,
    radices: equalRadices(k, n),
    facts: [
      ...frame.facts(),
      routerFact(
        "pivot",
        "The one digit in which the numbers of this switch's lines differ",
        (router) => pivot(frame.stageOf(router)),
      ),
    ],
    ports: [
      [
        `0 to ${k - 1}`,
        "from the top of a switch down: to the next stage, or from the last to terminals",
      ],
    ],
    layout: switchLayout(frame, k, portOf, entry !== undefined),
    wire(graph) {
      for (let line = 0; line < terminals; line++) {
        graph.inject(line, portOf(0, entry?.(line) ?? line));
        for (let stage = 0; stage < stages - 1; stage++)
          graph.channel(portOf(stage, line), portOf(stage + 1, onward(line, stage)));
        graph.eject(line, portOf(stages - 1, line));
      }
    },
  };
}
