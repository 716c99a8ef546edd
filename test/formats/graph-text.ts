import { parseGraph } from "../../index.js";

/** A graph in short: `a*2` has two terminals, `a-b:3` is a link of 3 cycles, and `a>b` is one channel. */
export function inShort(text, file) {
  const notes = [];
  const graph = parseGraph(text, file, { onNote: (note) => notes.push(note) });
  const routers = graph.routers.map(({ name, terminals }) =>
    terminals === undefined ? name : `${name}*${terminals}`,
  );
  const links = graph.links.map(
    ({ from, to, latency, oneWay }) =>
      `${from}${oneWay ? ">" : "-"}${to}${latency ? `:${latency}` : ""}`,
  );
  return { graph, routers: routers.join(" "), links: links.join(" "), notes };
}
