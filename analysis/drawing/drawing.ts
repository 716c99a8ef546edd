/** A network with some of its channels picked out, apart from any file format. */
import type { Point, Topology } from "../../topology/index.js";

/** A channel to be picked out, and what to say of it. */
export interface Stroke {
  readonly router: number;
  readonly next: number;
  readonly class: number;
  readonly caption: string;
}

export interface Drawing {
  readonly topology: Topology;
  readonly title: string;
  readonly subtitle: string;
  /** In order. They are numbered from 1. */
  readonly strokes: readonly Stroke[];
  /** Routers to be marked, and a word for each. */
  readonly marks: ReadonlyMap<number, string>;
}

export interface Scene {
  readonly places: ReadonlyMap<number, Point>;
  /** Each pair of routers that a channel joins, and whether one also goes back. */
  readonly links: readonly {
    readonly from: number;
    readonly to: number;
    readonly isTwoWay: boolean;
  }[];
  /** Only a part of the network is shown. */
  readonly isCut: boolean;
}

const MOST_ROUTERS = 400;

/** The routers to draw: all of a small network, and of a large one those near what is picked out. */
export function sceneOf({ topology, strokes, marks }: Drawing): Scene {
  const { graph, blueprint, routers } = topology;
  const picked = new Set([
    ...strokes.flatMap(({ router, next }) => [router, next]),
    ...marks.keys(),
  ]);
  const shown =
    routers <= MOST_ROUTERS
      ? new Set(Array(routers).keys())
      : new Set(picked.size > 0 ? picked : [0]);
  const neighbours = (router: number): number[] =>
    [...graph.outputPeer.subarray(graph.firstOutput[router], graph.firstOutput[router + 1])]
      .filter((input) => input >= 0)
      .map((input) => graph.inputRouter[input]);
  for (let rounds = picked.size > 0 ? 2 : 16; rounds > 0; rounds--) {
    for (const router of [...shown])
      for (const next of neighbours(router)) if (shown.size < MOST_ROUTERS) shown.add(next);
  }
  const links = [...shown].flatMap((from) =>
    [...new Set(neighbours(from))].flatMap((to) => {
      const isTwoWay = neighbours(to).includes(from);
      return shown.has(to) && (from <= to || !isTwoWay) ? [{ from, to, isTwoWay }] : [];
    }),
  );
  return {
    places: new Map(
      [...shown].sort((a, b) => a - b).map((router) => [router, blueprint.layout(router)]),
    ),
    links,
    isCut: shown.size < routers,
  };
}

/** From Okabe and Ito's palette for colour-blind readers, by class. */
export const CLASS_COLOURS = ["#D55E00", "#0072B2", "#009E73", "#CC79A7"];

export function colourOf(vcClass: number): string {
  return CLASS_COLOURS[vcClass % CLASS_COLOURS.length];
}

export function subtitleOf({ subtitle, topology }: Drawing, { isCut, places }: Scene): string {
  return isCut
    ? `${subtitle} ${places.size} of the ${topology.routers} routers are shown.`
    : subtitle;
}

/** Users' text, with nothing in it that a file format could take for its own. */
export function printable(text: string): string {
  return text.replace(/\s+/g, " ").replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD");
}
