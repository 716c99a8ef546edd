import { type Drawing, colourOf, printable } from "./drawing.js";
import { type Node, sceneOf } from "./scene.js";

const INCHES_PER_STEP = 1.1;
/** Graphviz takes minutes to steer more wires than this round the routers. */
const MOST_CURVED_WIRES = 400;

const escaped = (text: string): string =>
  printable(text).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;");
const inches = (steps: number): number => Number((INCHES_PER_STEP * steps).toFixed(3));

/** A Graphviz graph whose routers are pinned where the topology's layout puts them. */
export function drawDot(drawing: Drawing): string {
  const { title, strokes, marks, topology } = drawing;
  const { boxHeight } = topology.blueprint.layout;
  const scene = sceneOf(drawing);
  const legend = [
    title,
    scene.subtitle,
    ...strokes.map(({ caption }, at) => `${at + 1}. ${caption}`),
  ];
  const styleOf = ({ kind, number }: Node): string => {
    if (kind === "terminal")
      return `, label=${number}, width=0.3, penwidth=0, style=filled, fillcolor="#DCEBF5"`;
    const shape =
      kind === "router" ? "" : `, shape=box, height=${boxHeight ? inches(boxHeight) : 0.42}`;
    const mark = marks.get(number);
    return mark === undefined
      ? shape
      : `${shape}, xlabel="${escaped(mark)}", style=filled, fillcolor="#F0E442"`;
  };
  const label = legend
    .slice(0, 66)
    .map((line) => `${escaped(line)}\\l`)
    .join("");
  const splines = !boxHeight && scene.wires.length <= MOST_CURVED_WIRES;
  const lines = [
    `graph [layout=neato, splines=${splines}, outputorder=edgesfirst, fontname="Helvetica", fontsize=11, labeljust=l, label="${label}"];`,
    'node [shape=circle, fixedsize=true, width=0.42, style=filled, fillcolor=white, fontname="Helvetica", fontsize=10];',
    'edge [color="#999999", arrowsize=0.7, fontname="Helvetica", fontsize=10];',
    ...scene.nodes.map(
      (node) => `${node.id} [pos="${node.place.map(inches).join()}!"${styleOf(node)}];`,
    ),
    ...scene.wires.map(
      ({ from, to, isTwoWay }) => `${from.id} -> ${to.id}${isTwoWay ? " [dir=none]" : ""};`,
    ),
    ...scene.strokes.map(({ from, to }, at) => {
      const colour = colourOf(strokes[at].class);
      return `${from.id} -> ${to.id} [color="${colour}", fontcolor="${colour}", penwidth=2.5, label="${at + 1}", tooltip="${escaped(strokes[at].caption)}"];`;
    }),
  ];
  return `digraph network {\n${lines.map((line) => `  ${line}\n`).join("")}}\n`;
}
