/** A network's channels as coloured arrows on its own layout, or for a large one, as cells. */
import { largestOf, upTo } from "../../support/index.js";
import { NO_PEER, type Point, type Topology } from "../../topology/index.js";
import {
  type Bezier,
  Geometry,
  beside,
  boundingBox,
  centreOf,
  direction,
  moved,
  pointOn,
  reversed,
} from "../drawing/geometry.js";
import { type Node as SceneNode, type Scene, buildScene } from "../drawing/scene.js";
import { COLUMN, GREY, MARGIN, TWO_COLUMNS, VERMILION, short, text } from "./sheet.js";

export interface Heat {
  /** By output, from 0 to 1 at the top of the scale. */
  readonly levels: readonly number[];
  /** The same by input, for the channels from terminals. Older results have none. */
  readonly injectionLevels?: ReadonlyMap<number, number>;
  readonly colourOf: (level: number) => string;
  readonly failedOutputs: ReadonlySet<number>;
  readonly failedRouters: ReadonlySet<number>;
}

export interface ChannelMap {
  readonly markup: string;
  readonly width: number;
  readonly height: number;
  /** A sentence on how to read the map. */
  readonly key: string;
}

const IDLE = "#CCCCCC";
const [MOST_ROUTERS, MOST_OUTPUTS, CELLS] = [600, 4096, 64];
const [MOST_HEIGHT, LEAST_SCALE, MOST_SCALE] = [440, 0.28, 0.9];

const at = ([x, y]: Point): string => `${short(x)},${short(y)}`;

function measureBounds(points: readonly Point[]): [corner: Point, size: Point] {
  const [least, greatest] = boundingBox(points);
  return [least, moved(greatest, least, -1)];
}

function cross([x, y]: Point, size: number): string {
  const path = `d="M${at([x - size, y - size])}l${at([2 * size, 2 * size])}m0,${short(-2 * size)}l${at([-2 * size, 2 * size])}" stroke-linecap="round"`;
  return `<path ${path} stroke="white" stroke-width="${short(size)}"/><path class="failed" ${path} stroke="${VERMILION}" stroke-width="${short(size / 2)}"/>`;
}

/** A wide tree is made taller, and a tall network of stages wider, so that their links can be told apart. */
function stretched(scene: Scene, isBoxed: boolean): Scene {
  const [, [width, height]] = measureBounds(scene.nodes.map(({ place }) => place));
  const across = isBoxed && width > 0 ? Math.max(1, (0.6 * height) / width) : 1;
  const down = !isBoxed && height > 0 ? Math.max(1, (0.35 * width) / height) : 1;
  const moves = new Map(
    scene.nodes.map((node): [SceneNode, SceneNode] => [
      node,
      { ...node, place: [across * node.place[0], down * node.place[1]] },
    ]),
  );
  const wires = scene.wires.map((wire) => ({
    ...wire,
    from: moves.get(wire.from) ?? wire.from,
    to: moves.get(wire.to) ?? wire.to,
  }));
  return { ...scene, nodes: [...moves.values()], wires };
}

function path({ start, control, end }: Bezier, paint: string): string {
  return `<path d="M${at(start)}Q${at(control)} ${at(end)}" fill="none" ${paint}/>`;
}

function arrow(curve: Bezier, colour: string, width: number): string {
  const heading = direction(curve.control, curve.end);
  const length = Math.hypot(...moved(curve.end, curve.start, -1));
  const base = moved(curve.end, heading, -Math.min(2.2 * width, length / 2));
  const wing = (side: number): string => at(moved(base, [-heading[1], heading[0]], side * width));
  const shaft = { ...curve, end: moved(base, heading, 0.2 * width) };
  return `${path(shaft, `stroke="${colour}" stroke-width="${short(width)}"`)}<polygon points="${at(curve.end)} ${wing(1)} ${wing(-1)}" fill="${colour}"/>`;
}

function nodeMarkup(
  node: SceneNode,
  [width, height]: Point,
  scale: number,
  digits: number,
  level: number | undefined,
  heat: Heat,
): string {
  const [x, y] = centreOf(node);
  const rim = level === undefined ? Math.min(2.5, 0.6 / scale) : 3.5;
  const colour = level === undefined ? GREY : level > 0 ? heat.colourOf(level) : IDLE;
  const paint = `fill="white" stroke="${colour}" stroke-width="${short(rim)}"`;
  const outline =
    node.kind === "hub" || node.kind === "box"
      ? `<rect x="${short(x - width)}" y="${short(y - height)}" width="${2 * width}" height="${short(2 * height)}" ${paint}/>`
      : `<circle cx="${short(x)}" cy="${short(y)}" r="${width}" ${paint}/>`;
  if (node.kind !== "terminal" && heat.failedRouters.has(node.number))
    return outline + cross([x, y], Math.max(10, 3 / scale));
  const size = Math.min(1.1 * width, 11 / scale, (2.8 * width) / digits);
  const style = `font-size="${short(size)}" text-anchor="middle"`;
  return outline + (size * scale < 4.5 ? "" : text(`${node.number}`, x, y + 0.35 * size, style));
}

function arrowMap(topology: Topology, heat: Heat): ChannelMap {
  const { graph } = topology;
  const { layout } = topology.blueprint;
  const plain = buildScene({ topology, title: "", subtitle: "", strokes: [], marks: new Map() });
  const scene = stretched(plain, layout.boxHeight !== undefined);
  const geometry = new Geometry(scene, layout);
  const [corner, size] = measureBounds([
    ...scene.nodes.flatMap((node) =>
      [-1.15, 1.15].map((side) => moved(centreOf(node), geometry.extentOf(node), side)),
    ),
    ...geometry.wires.flatMap((curve) => [0.25, 0.5, 0.75].map((t) => pointOn(curve, t))),
  ]);
  const scaleAt = (width: number): number =>
    Math.min(MOST_SCALE, (width - 3 * MARGIN) / size[0], (MOST_HEIGHT * width) / COLUMN / size[1]);
  const width = scaleAt(COLUMN) < LEAST_SCALE ? TWO_COLUMNS : COLUMN;
  const scale = scaleAt(width);
  const thickness = layout.boxHeight ? Math.max(3, 1.4 / scale) : Math.max(4.2, 0.9 / scale);
  const crosses: string[] = [];
  const channels = scene.wires.flatMap(({ outputs, inputs, isTwoWay }, index) => {
    const there = geometry.wires[index];
    if (outputs.some((output) => heat.failedOutputs.has(output)))
      crosses.push(cross(pointOn(there, 0.5), Math.max(5, 2.5 / scale)));
    return outputs.map((output, way) => {
      const along = way === 0 ? there : reversed(there);
      const curve = isTwoWay ? beside(along, 1.05 * thickness) : along;
      const level =
        output < 0 ? (heat.injectionLevels?.get(inputs[way]) ?? 0) : heat.levels[output];
      const dashed = `stroke="${VERMILION}" stroke-width="${short(0.45 * thickness)}" stroke-dasharray="${short(thickness)}"`;
      // A link that failed part of the way through the window has carried something.
      const markup =
        level > 0
          ? arrow(curve, heat.colourOf(level), thickness * (0.6 + 0.4 * level))
          : heat.failedOutputs.has(output)
            ? path(curve, dashed)
            : arrow(curve, IDLE, 0.45 * thickness);
      return { level, markup };
    });
  });
  const ejection = ({ number }: SceneNode): number => {
    const [first, end] = graph.firstOutput.subarray(number, number + 2);
    return largestOf(graph.outputPeer.subarray(first, end), (peer, port) =>
      peer < NO_PEER ? heat.levels[first + port] : 0,
    );
  };
  const parts = [
    ...channels.sort((a, b) => a.level - b.level).map(({ markup }) => markup),
    ...scene.nodes.map((node) =>
      nodeMarkup(
        node,
        geometry.extentOf(node),
        scale,
        // The longest number sets the size, so that all are shown or none.
        `${(node.kind === "terminal" ? graph.terminals : graph.routers) - 1}`.length,
        layout.terminal ? undefined : ejection(node),
        heat,
      ),
    ),
    ...crosses,
  ];
  const origin = moved([(width - scale * size[0]) / 2, MARGIN], corner, -scale);
  return {
    markup: `<g transform="translate(${at(origin)}) scale(${scale.toFixed(5)})">${parts.join("\n")}</g>`,
    width,
    height: scale * size[1] + 2 * MARGIN,
    key: layout.terminal
      ? `Each channel is an arrow. Grey ones are idle${heat.injectionLevels ? "" : ", or come from a terminal and were not measured"}.`
      : "Each channel is an arrow, on the right of its link, and grey if idle. A router's rim is the channel to its terminal.",
  };
}

function cellMap({ graph, blueprint: { layout } }: Topology, heat: Heat): ChannelMap {
  const places = upTo(graph.routers).map((router) => layout.router(router));
  const [corner, size] = measureBounds(places);
  const [columns, rows] = [0, 1].map((axis) =>
    Math.min(CELLS, new Set(places.map((place) => short(place[axis]))).size),
  );
  const width = COLUMN - 3 * MARGIN;
  const height = width * Math.min(1.2, Math.max(0.4, size[1] / (size[0] || 1)));
  const [cellWidth, cellHeight] = [width / columns, height / rows];
  const cells = new Map<number, { level: number; hasFailed: boolean }>();
  places.forEach((place, router) => {
    const [x, y] = moved(place, corner, -1);
    const index =
      Math.round(((columns - 1) * x) / (size[0] || 1)) +
      columns * Math.round((rows - 1) * (1 - y / (size[1] || 1)));
    const cell = cells.get(index) ?? { level: 0, hasFailed: false };
    for (let output = graph.firstOutput[router]; output < graph.firstOutput[router + 1]; output++) {
      cell.level = Math.max(cell.level, heat.levels[output]);
      cell.hasFailed ||= heat.failedOutputs.has(output);
    }
    cells.set(index, cell);
  });
  const crosses: string[] = [];
  const boxes = [...cells].map(([index, { level, hasFailed }]) => {
    const x = 1.5 * MARGIN + cellWidth * (index % columns);
    const y = MARGIN + cellHeight * Math.floor(index / columns);
    if (hasFailed) crosses.push(cross([x + cellWidth / 2, y + cellHeight / 2], 2.5));
    return `<path d="M${at([x, y])}h${short(cellWidth)}v${short(cellHeight)}h${short(-cellWidth)}z" fill="${level > 0 ? heat.colourOf(level) : IDLE}"/>`;
  });
  return {
    markup: `<g shape-rendering="crispEdges">${boxes.join("\n")}</g>${crosses.join("")}`,
    width: COLUMN,
    height: height + 2 * MARGIN,
    key: "There are too many channels to draw, so each cell shows the busiest that leaves the routers in that part of the layout, grey if idle.",
  };
}

export function channelMap(topology: Topology, heat: Heat): ChannelMap {
  const isLarge = topology.routers > MOST_ROUTERS || heat.levels.length > MOST_OUTPUTS;
  return (isLarge ? cellMap : arrowMap)(topology, heat);
}
