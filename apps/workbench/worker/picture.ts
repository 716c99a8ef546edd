/** A network in its own layout, as plain data for the page to paint. */
import {
  type ExperimentInput,
  type Network,
  type ReconfigureSpec,
  reshapedTopology,
  resolveTwinPlan,
} from "../../../experiments/index.js";
import {
  Geometry,
  type SceneNode,
  type WireCurve,
  buildScene,
  centreOf,
  moved,
} from "../../../reports/index.js";
import { InputError, grouped, upTo } from "../../../support/index.js";
import { NO_PEER, type Point, type Topology, terminalPeer } from "../../../topology/index.js";
import { type Channel, HOST, channelOf } from "./protocol.js";

export interface Shape extends Pick<SceneNode, "kind" | "number" | "name"> {
  readonly centre: Point;
  /** Half its width and height. */
  readonly extent: Point;
  /** The terminal that a click on it picks. */
  readonly terminal?: number;
  /** Which end this is, for a terminal that is drawn in two places. */
  readonly end?: "source" | "sink";
}

/** One direction of a wire. One that leaves a terminal has no router. */
export interface Way {
  readonly channel: Channel;
  readonly router?: number;
  readonly port?: number;
  /** The router that it leads to. */
  readonly next?: number;
}

export interface Line {
  readonly curve: WireCurve;
  /** The first runs along the curve, and any second against it. */
  readonly ways: readonly Way[];
  /** It leads to a terminal that is not drawn, and shows only while flits move. */
  readonly isStub?: boolean;
}

export interface Picture {
  readonly shapes: readonly Shape[];
  readonly lines: readonly Line[];
  readonly routers: number;
  readonly terminals: number;
  readonly channels: number;
  readonly routersShown: number;
}

const [MOST_ROUTERS, MOST_PORTS, MOST_PORTS_BUILT] = [4096, 24_576, 2 ** 22];
const STUB_LENGTH = 24;
/** A layout of this size, in its own units, about fills the pane. */
const ROOM: Point = [9, 4.8];
const [MOST_ZOOM, MOST_WIDENING] = [1.5, 3];

/** A small layout gets longer links, to follow single flits along. A tall one of boxes gets wider gaps between its stages. */
function stretchFor(topology: Topology): { leastZoom: number; widening: number } {
  const { routers } = topology;
  const { layout } = topology.blueprint;
  if (routers > MOST_ROUTERS) return { leastZoom: 1, widening: 1 };
  const places = upTo(routers).map((router) => layout.router(router));
  const [width, height] = [0, 1].map((axis) => {
    const values = places.map((place) => place[axis]);
    return Math.max(...values) - Math.min(...values) + (axis ? (layout.boxHeight ?? 0) : 0);
  });
  const within = (factor: number, most: number): number => Math.max(1, Math.min(most, factor));
  return layout.boxHeight
    ? { leastZoom: 1, widening: within((1.4 * height) / (width + 2), MOST_WIDENING) }
    : { leastZoom: within(Math.min(ROOM[0] / width, ROOM[1] / height), MOST_ZOOM), widening: 1 };
}

/** A short line from outside a router to its rim. */
function stubAt({ centre, extent }: Shape, heading: Point): WireCurve {
  const [start, control, end] = [1, 0.5, 0].map((share) =>
    moved(centre, heading, extent[0] + share * STUB_LENGTH),
  );
  return { start, control, end };
}

/** Where a stub points: in a grid, up and to the left; otherwise along the diagonal or axis that is furthest from any of a router's links. */
function freeHeading(centre: Point, ends: readonly Point[]): Point {
  const angles = ends.map(([x, y]) => Math.atan2(y - centre[1], x - centre[0]));
  if (angles.every((angle) => Math.abs(Math.sin(2 * angle)) < 0.5))
    return [-Math.SQRT1_2, -Math.SQRT1_2];
  const room = (angle: number): number =>
    Math.min(2, ...angles.map((other) => 1 - Math.cos(angle - other)));
  const best = [5, 7, 3, 1, 6, 4, 0, 2]
    .map((eighth) => (eighth * Math.PI) / 4)
    .reduce((most, angle) => (room(angle) > room(most) + 0.01 ? angle : most));
  return [Math.cos(best), Math.sin(best)];
}

interface PictureRequest {
  readonly network: Network;
  readonly reconfigure?: readonly ReconfigureSpec[];
  /** Where there are twin switches, the fields that decide their ports. */
  readonly twinned?: ExperimentInput;
  /** A large network is drawn only round these routers. */
  readonly near: readonly number[];
}

export function picture({ network, reconfigure, twinned, near }: PictureRequest): Picture {
  const twins = twinned && resolveTwinPlan({ ...twinned, network }, HOST);
  const topology = reshapedTopology(network, reconfigure, twins);
  const { routers, terminals, blueprint } = topology;
  if ((blueprint.totalPorts ?? routers * blueprint.portsPerRouter) > MOST_PORTS_BUILT)
    throw new InputError(`${grouped(routers)} routers are too many to draw`);
  const { graph } = topology;
  const { firstInput, firstOutput, inputPeer, outputPeer, inputRouter, outputRouter } = graph;
  const marks = new Map(near.map((router) => [router, ""]));
  const scene = buildScene(
    { topology, title: "", subtitle: "", strokes: [], marks },
    { mostRouters: MOST_ROUTERS, mostPorts: MOST_PORTS, ...stretchFor(topology) },
  );
  const geometry = new Geometry(scene, blueprint.layout);
  /** The ports of a router's side at which there is a terminal. */
  const atTerminals = (first: Int32Array, peers: Int32Array, router: number): number[] =>
    upTo(first[router + 1] - first[router])
      .map((port) => first[router] + port)
      .filter((at) => peers[at] < NO_PEER);
  const shapes = scene.nodes.map((node): Shape => {
    const { id, kind, number, name } = node;
    const exit =
      kind === "terminal" ? undefined : atTerminals(firstOutput, outputPeer, number).at(0);
    const own =
      exit === undefined || blueprint.layout.terminal ? undefined : terminalPeer(outputPeer[exit]);
    const terminal = kind === "terminal" ? number : own;
    const end = id.startsWith("from") ? "source" : id.startsWith("to") ? "sink" : undefined;
    const [centre, extent] = [centreOf(node), geometry.extentOf(node)];
    return { kind, number, name, terminal, end, centre, extent };
  });
  const buildWay = (output: number, input: number): Way =>
    output < 0
      ? { channel: input }
      : {
          channel: channelOf(graph, output),
          router: outputRouter[output],
          port: output - firstOutput[outputRouter[output]],
          next: input < 0 ? undefined : inputRouter[input],
        };
  const ends = new Map<SceneNode, Point[]>(scene.nodes.map((node) => [node, []]));
  const lines = scene.wires.map(({ from, to, outputs, inputs }, at): Line => {
    const curve = geometry.wires[at];
    ends.get(from)?.push(curve.start);
    ends.get(to)?.push(curve.end);
    return { curve, ways: outputs.map((output, way) => buildWay(output, inputs[way])) };
  });
  const stubs = shapes.flatMap((shape, at): Line[] => {
    if (blueprint.layout.terminal || shape.terminal === undefined) return [];
    const curve = stubAt(shape, freeHeading(shape.centre, ends.get(scene.nodes[at]) ?? []));
    const exits = atTerminals(firstOutput, outputPeer, shape.number);
    return atTerminals(firstInput, inputPeer, shape.number).map((input, place) => ({
      curve,
      ways: [
        { channel: input },
        ...exits.slice(place, place + 1).map((exit) => buildWay(exit, -1)),
      ],
      isStub: true,
    }));
  });
  return {
    shapes,
    lines: [...lines, ...stubs],
    routers,
    terminals,
    channels: graph.channels,
    routersShown: shapes.filter(({ kind }) => kind !== "terminal").length,
  };
}
