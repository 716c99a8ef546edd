/** BookSim2's `anynet`: a graph from a file, with its own shortest-path routing. */
import { tableSource } from "../../analysis/index.js";
import { type Config, type Host, readGraph } from "../../formats/index.js";
import { InputError, appendAt, attempt, relativeTo } from "../../support/index.js";
import { GRAPH_ID, type Graph, createTopology } from "../../topology/index.js";
import type { RoutedNetwork } from "./routing.js";

const PREAMBLE = `BookSim2's "min" routing for an anynet.

A packet takes the path of least latency, not of fewest hops, and ties fall as
in BookSim2. It may take any virtual channel, so on a network with a cycle it
may deadlock. "flitwork synth" writes firmware that cannot.`;

/**
 * The first step to each router, by Dijkstra's method. As in BookSim2, routers at one distance are settled from the
 * lowest number up, and a router keeps the first way to it that is found.
 */
function firstSteps(graph: Graph, start: number): Int32Array {
  const { routers, firstOutput, outputPeer, outputLatency, inputRouter } = graph;
  const steps = new Int32Array(routers).fill(-1);
  const distances = new Float64Array(routers).fill(Infinity);
  const waiting = new Map([[(distances[start] = 0), [start]]]);
  while (waiting.size > 0) {
    const distance = Math.min(...waiting.keys());
    const nearest = (waiting.get(distance) ?? []).filter((each) => distances[each] === distance);
    waiting.delete(distance);
    for (const router of nearest.sort((a, b) => a - b)) {
      for (let output = firstOutput[router]; output < firstOutput[router + 1]; output++) {
        const next = inputRouter[outputPeer[output]];
        const further = distance + (outputLatency[output] || 1);
        if (outputPeer[output] < 0 || further >= distances[next]) continue;
        distances[next] = further;
        steps[next] = router === start ? next : steps[router];
        appendAt(waiting, further, next);
      }
    }
  }
  return steps;
}

/** Two copies of a file may differ in their line endings, blank lines and spaces, and still give one network. */
const withoutSpacing = (text: string): string =>
  text.trim().replace(/\s+/g, (gap) => (/[\r\n]/.test(gap) ? "\n" : " "));

/** BookSim2 looks in the working directory. A configuration is often run from elsewhere, so this looks beside it too. */
function readNetworkFile(
  config: Config,
  readFile: NonNullable<Host["readFile"]>,
): { file: string; text: string } {
  const key = "network_file";
  const paths = new Set(["", config.fileOf(key)].map((from) => relativeTo(from, config.text(key))));
  const tried = [...paths].map((file) => ({ file, text: attempt(() => readFile(file)) }));
  const [first, second] = tried.flatMap(({ file, text }) =>
    typeof text === "string" ? [{ file, text }] : [],
  );
  if (!first) {
    const reasons = tried.flatMap(({ text }) => (typeof text === "string" ? [] : [text.problem]));
    return config.refuse(key, [...new Set(reasons)].join("; and "));
  }
  if (second && withoutSpacing(second.text) !== withoutSpacing(first.text))
    config.refuse(
      key,
      `there are two such files, and they differ: ${first.file} in the working directory, which BookSim2 would read, and ${second.file} beside the configuration. Rename one, or choose one by adding ${key}=${first.file} or ${key}=${second.file} to the command`,
    );
  return first;
}

export function anynetFields(config: Config, { readFile, memoryBytes }: Host): RoutedNetwork {
  config.choice("routing_function", ["min"]);
  if (config.text("network_file") === "")
    config.refuse("network_file", "an anynet needs the file that lists its routers and nodes");
  if (!readFile) return config.refuse("network_file", "reading it needs the option readFile");
  const { file, text } = readNetworkFile(config, readFile);
  try {
    const onNote = (note: string): void => void config.notes.push(note);
    const network = readGraph(text, file, { onNote, memoryBytes }, "anynet");
    const { graph, routerNames: names } = createTopology(network);
    const steps = (router: number): Int32Array => firstSteps(graph, router);
    const source = tableSource(graph, steps, PREAMBLE, { topology: GRAPH_ID, names });
    return { network, program: { name: "anynet-min.rasm", source } };
  } catch (error) {
    if (!(error instanceof InputError) || error.name !== "InputError") throw error;
    return config.refuse("network_file", error.problem);
  }
}
