import { toDecimals } from "../../support/index.js";
import type { Point } from "../../topology/index.js";
import { type Drawing, MOST_CAPTIONS, colourOf, printable } from "./drawing.js";
import { type Bezier, Geometry, centreOf, direction, moved, pointOn } from "./geometry.js";
import { type Node, buildScene } from "./scene.js";

const POINTS_PER_INCH = 72;
const ARROW_LENGTH = 7;

const escaped = (text: string): string =>
  printable(text).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;");
/** Graphviz's y grows upwards. */
const at = ([x, y]: Point): string => `${toDecimals(x, 1)},${toDecimals(-y, 1)}`;

/** Converts a quadratic curve to the cubic one that Graphviz takes. */
function spline({ start, control, end: tip }: Bezier, hasArrow: boolean): string {
  const end = moved(tip, direction(tip, control), hasArrow ? ARROW_LENGTH : 0);
  const towardsControl = (from: Point): Point => moved(from, moved(control, from, -1), 2 / 3);
  const points = [start, towardsControl(start), towardsControl(end), end].map(at).join(" ");
  return hasArrow ? `pos="e,${at(tip)} ${points}"` : `pos="${points}", dir=none`;
}

/** A Graphviz graph that is already laid out. Without its `layout` attribute, any engine will lay it out afresh. */
export function drawDot(drawing: Drawing): string {
  const { title, strokes, marks, topology } = drawing;
  const scene = buildScene(drawing);
  const geometry = new Geometry(scene, topology.blueprint.layout);
  const captions = strokes
    .slice(0, MOST_CAPTIONS)
    .map(({ caption }, index) => `${index + 1}. ${caption}`);
  const formatStyle = (node: Node): string => {
    const { kind, number } = node;
    const [width, height] = geometry
      .extentOf(node)
      .map((half) => ((2 * half) / POINTS_PER_INCH).toFixed(2));
    if (kind === "terminal")
      return `, label=${number}, width=${width}, penwidth=0, fillcolor="#DCEBF5"`;
    const shape = kind === "router" ? "" : `, shape=box, height=${height}`;
    const mark = marks.get(number);
    const words = [node.name, mark].filter((word) => word !== undefined).join(": ");
    const fill = mark === undefined ? "" : ', fillcolor="#F0E442"';
    return `${shape}${words && `, xlabel="${escaped(words)}"`}${fill}`;
  };
  const label = [title, scene.subtitle, ...captions].map((line) => `${escaped(line)}\\l`).join("");
  const lines = [
    `graph [layout=nop2, outputorder=edgesfirst, pad=0.2, fontname="Helvetica", fontsize=11, labeljust=l, label="${label}"];`,
    'node [shape=circle, fixedsize=true, width=0.42, style=filled, fillcolor=white, fontname="Helvetica", fontsize=10];',
    'edge [color="#999999", arrowsize=0.7, fontname="Helvetica", fontsize=10];',
    ...scene.nodes.map((node) => `${node.id} [pos="${at(centreOf(node))}"${formatStyle(node)}];`),
    ...scene.wires.map(
      ({ from, to, isTwoWay }, index) =>
        `${from.id} -> ${to.id} [${spline(geometry.wires[index], !isTwoWay)}];`,
    ),
    ...scene.strokes.map(({ from, to }, index) => {
      const [curve, colour] = [geometry.strokes[index], colourOf(strokes[index].class)];
      const [dx, dy] = direction(curve.start, curve.end);
      const labelAt = moved(pointOn(curve, 0.4), [-dy, dx], 8);
      return `${from.id} -> ${to.id} [${spline(curve, true)}, color="${colour}", fontcolor="${colour}", penwidth=2.5, label="${index + 1}", lp="${at(labelAt)}", tooltip="${escaped(strokes[index].caption)}"];`;
    }),
  ];
  return `digraph network {\n${lines.map((line) => `  ${line}\n`).join("")}}\n`;
}
