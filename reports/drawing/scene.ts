/** Which routers, terminals and wires a drawing has, and where the topology's layout puts them. */
import { appendAt, grouped, upTo } from "../../support/index.js";
import { type Graph, NO_PEER, type Point, peerOfPort, terminalPeer } from "../../topology/index.js";
import type { Drawing, Stroke } from "./drawing.js";

export interface Node {
  /** Unique in a scene: a router's number, or a terminal's after `t`, or after `from` or `to`. */
  readonly id: string;
  /** A hub is a router with no terminal, among others that each have one. */
  readonly kind: "router" | "hub" | "box" | "terminal";
  readonly number: number;
  /** A router's name, in a user's graph. */
  readonly name?: string;
  readonly place: Point;
}

/** One channel, or the two of a link. */
export interface Wire {
  readonly from: Node;
  readonly to: Node;
  /** How far down a box's side each end is, from 0 to 1. */
  readonly fromSlot: number;
  readonly toSlot: number;
  readonly isTwoWay: boolean;
  /** Its channel's output, and then that of the one that comes back. A terminal's is negative. */
  readonly outputs: readonly number[];
  /** The same, for their inputs. */
  readonly inputs: readonly number[];
}

export interface Scene {
  readonly nodes: readonly Node[];
  readonly wires: readonly Wire[];
  /** The channel of each of the drawing's strokes. */
  readonly strokes: readonly Wire[];
  /** The layout is enlarged by this much, so that the shortest stroke has room for its number. */
  readonly zoom: number;
  /** The drawing's subtitle, and how much of the network is shown if that is not all. */
  readonly subtitle: string;
}

export interface SceneOptions {
  /** A larger network is shown in part. */
  readonly mostRouters?: number;
  readonly mostPorts?: number;
  readonly leastZoom?: number;
  /** The layout is made wider by this much again. */
  readonly widening?: number;
}

const [ROOM_FOR_STROKE, MOST_ZOOM] = [1.25, 2.5];

function endsOf(graph: Graph, { router, port }: Stroke): number[] {
  return [router, graph.inputRouter[peerOfPort(graph, router, port)]];
}

/** All of a small network's routers. In a large one, those near the strokes and marks, or else near router 0. */
function routersShown(
  { topology: { graph }, strokes, marks }: Drawing,
  mostRouters: number,
  mostPorts: number,
): number[] {
  const { routers, firstOutput, outputPeer } = graph;
  if (routers <= mostRouters / 2 && outputPeer.length <= mostPorts) return upTo(routers);
  const picked = [...strokes.flatMap((stroke) => endsOf(graph, stroke)), ...marks.keys()];
  if (picked.length === 0 && routers <= mostRouters && outputPeer.length <= mostPorts)
    return upTo(routers);
  const distances = new Map((picked.length > 0 ? picked : [0]).map((router) => [router, 0]));
  let ports = 0;
  for (const [router, distance] of distances) {
    if (picked.length > 0 && distance === 2) break;
    for (const next of listNeighbours(graph, router)) {
      if (distances.has(next) || distances.size >= mostRouters / 2 || ports > mostPorts) continue;
      distances.set(next, distance + 1);
      ports += firstOutput[next + 1] - firstOutput[next];
    }
  }
  return [...distances.keys()].sort((a, b) => a - b);
}

/** The routers that a channel in either direction joins to this one. */
function listNeighbours(graph: Graph, router: number): number[] {
  const side = (first: Int32Array, peers: Int32Array, routers: Int32Array): number[] =>
    [...peers.subarray(first[router], first[router + 1])]
      .filter((peer) => peer >= 0)
      .map((peer) => routers[peer]);
  return [
    ...side(graph.firstOutput, graph.outputPeer, graph.inputRouter),
    ...side(graph.firstInput, graph.inputPeer, graph.outputRouter),
  ];
}

/** Joins each channel with one that comes back, where there is one. */
function paired(channels: readonly Wire[]): Wire[] {
  const wires: Wire[] = [];
  const unanswered = new Map<string, number[]>();
  for (const channel of channels) {
    const { from, to } = channel;
    const at = unanswered.get(`${to.id} ${from.id}`)?.shift();
    if (at === undefined) appendAt(unanswered, `${from.id} ${to.id}`, wires.push(channel) - 1);
    else
      wires[at] = {
        ...wires[at],
        isTwoWay: true,
        outputs: [...wires[at].outputs, ...channel.outputs],
        inputs: [...wires[at].inputs, ...channel.inputs],
      };
  }
  return wires;
}

export function buildScene(
  drawing: Drawing,
  { mostRouters = 1024, mostPorts = 2 ** 14, leastZoom = 1, widening = 1 }: SceneOptions = {},
): Scene {
  const { graph, blueprint, routers, terminals, routerNames } = drawing.topology;
  const { firstInput, firstOutput, inputPeer, outputPeer, inputRouter, outputRouter } = graph;
  const { layout } = blueprint;
  const shown = routersShown(drawing, mostRouters, mostPorts);
  const zoom = drawing.strokes.reduce((most, stroke) => {
    const [[x, y], [toX, toY]] = endsOf(graph, stroke).map(layout.router);
    return Math.max(most, Math.min(MOST_ZOOM, ROOM_FOR_STROKE / Math.hypot(toX - x, toY - y)));
  }, leastZoom);
  const zoomed = ([x, y]: Point): Point => [widening * zoom * x, zoom * y];
  const nodes = new Map(
    shown.map((number): [string, Node] => {
      const isHub = !layout.terminal && number >= terminals;
      const kind = layout.boxHeight ? "box" : isHub ? "hub" : "router";
      const [id, place] = [`${number}`, zoomed(layout.router(number))];
      return [id, { id, kind, number, name: routerNames?.[number], place }];
    }),
  );
  const terminalNode = (number: number, end: "source" | "sink"): Node | undefined => {
    if (!layout.terminal) return undefined;
    const isOnePlace =
      layout.terminal(number, "source").join() === layout.terminal(number, "sink").join();
    const id = `${isOnePlace ? "t" : end === "source" ? "from" : "to"}${number}`;
    if (!nodes.has(id))
      nodes.set(id, { id, kind: "terminal", number, place: zoomed(layout.terminal(number, end)) });
    return nodes.get(id);
  };
  /** Either end may be a terminal, given as a peer. */
  const wire = (output: number, input: number): Wire[] => {
    const from =
      output < 0
        ? terminalNode(terminalPeer(output), "source")
        : nodes.get(`${outputRouter[output]}`);
    const to =
      input < 0 ? terminalNode(terminalPeer(input), "sink") : nodes.get(`${inputRouter[input]}`);
    const slot = (port: number, first: Int32Array, { number }: Node): number =>
      port < 0 ? 0.5 : (port - first[number] + 0.5) / (first[number + 1] - first[number]);
    if (!from || !to) return [];
    const [fromSlot, toSlot] = [slot(output, firstOutput, from), slot(input, firstInput, to)];
    return [{ from, to, fromSlot, toSlot, isTwoWay: false, outputs: [output], inputs: [input] }];
  };
  const channels: Wire[] = [];
  for (const router of shown) {
    for (let output = firstOutput[router]; output < firstOutput[router + 1]; output++)
      if (outputPeer[output] !== NO_PEER) channels.push(...wire(output, outputPeer[output]));
    for (let input = firstInput[router]; input < firstInput[router + 1]; input++)
      if (inputPeer[input] < NO_PEER) channels.push(...wire(inputPeer[input], input));
  }
  const part = ` ${grouped(shown.length)} of the ${grouped(routers)} routers are shown.`;
  return {
    nodes: [...nodes.values()],
    zoom,
    wires: paired(channels),
    strokes: drawing.strokes.flatMap(({ router, port }) =>
      wire(firstOutput[router] + port, outputPeer[firstOutput[router] + port]),
    ),
    subtitle: drawing.subtitle + (shown.length < routers ? part : ""),
  };
}
