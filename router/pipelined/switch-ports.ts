/**
 * The switch's own ports. With input speedup, an input's virtual channels are dealt out among several of them. With
 * output speedup, an output has several, and the router's inputs are dealt out among those.
 */
import { type AllocatorOptions, matrixShape } from "../allocators/allocator.js";
import type { Step } from "../cycle-loop.js";
import type { LaneList } from "../lane-list.js";
import type { Datapath } from "./datapath.js";
import { portsPerInput } from "./options.js";

/** A request is the number of its lane. */
export interface SwitchPorts extends Pick<
  AllocatorOptions,
  "inputOf" | "outputOf" | "inputs" | "outputs" | "matrix"
> {
  /** These steps bring `outputOf` up to date for the requests. */
  readonly steps: readonly Step[];
}

export function createSwitchPorts(datapath: Datapath, requests: LaneList): SwitchPorts {
  const { arena, graph, link, output, vcs, options } = datapath;
  const { inputRouter, firstInput, firstOutput } = graph;
  const { items } = requests;
  const perInput = portsPerInput(options);
  const perOutput = options.outputSpeedup;
  const inputOf =
    perInput === 1 ? link : link.map((input, lane) => input * perInput + ((lane % vcs) % perInput));
  const outputOf = perOutput === 1 ? output : arena.ints(datapath.lanes);
  const router = (lane: number): number => inputRouter[link[lane]];

  function spread(): void {
    for (let at = 0; at < requests.length; at++) {
      const lane = items[at];
      outputOf[lane] =
        output[lane] * perOutput + ((link[lane] - firstInput[router(lane)]) % perOutput);
    }
  }

  return {
    inputOf,
    outputOf,
    inputs: graph.inputPeer.length * perInput,
    outputs: graph.outputPeer.length * perOutput,
    matrix: {
      ...matrixShape(graph, perInput, perOutput),
      router,
      row: (lane) => inputOf[lane] - firstInput[router(lane)] * perInput,
      column: (lane) => outputOf[lane] - firstOutput[router(lane)] * perOutput,
    },
    steps: perOutput === 1 ? [] : [spread],
  };
}
