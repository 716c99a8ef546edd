import { type Drawing, colourOf, printable, sceneOf, subtitleOf } from "./drawing.js";

const escaped = (text: string): string =>
  printable(text).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;");

/** A Graphviz graph whose routers are pinned where the topology's layout puts them. */
export function drawDot(drawing: Drawing): string {
  const { title, strokes, marks } = drawing;
  const scene = sceneOf(drawing);
  const legend = [
    title,
    subtitleOf(drawing, scene),
    ...strokes.map(({ caption }, at) => `${at + 1}. ${caption}`),
  ];
  const nodes = [...scene.places].map(([router, [x, y]]) => {
    const mark = marks.has(router)
      ? `, xlabel="${escaped(marks.get(router) ?? "")}", style=filled, fillcolor="#F0E442"`
      : "";
    return `${router} [pos="${+(1.1 * x).toFixed(3)},${+(1.1 * y).toFixed(3)}!"${mark}];`;
  });
  const lines = [
    `graph [layout=neato, splines=true, fontname="Helvetica", fontsize=11, labeljust=l, label="${legend
      .slice(0, 66)
      .map((line) => `${escaped(line)}\\l`)
      .join("")}"];`,
    'node [shape=circle, fixedsize=true, width=0.42, fontname="Helvetica", fontsize=10];',
    'edge [color="#BBBBBB", fontname="Helvetica", fontsize=10];',
    ...nodes,
    ...scene.links.map(
      ({ from, to, isTwoWay }) => `${from} -> ${to}${isTwoWay ? " [dir=none]" : ""};`,
    ),
    ...strokes.map(({ router, next, class: vcClass, caption }, at) => {
      const colour = colourOf(vcClass);
      return `${router} -> ${next} [color="${colour}", fontcolor="${colour}", penwidth=2.5, label="${at + 1}", tooltip="${escaped(caption)}"];`;
    }),
  ];
  return `digraph network {\n${lines.map((line) => `  ${line}\n`).join("")}}\n`;
}
