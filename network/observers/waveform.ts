/** One router's buffers and credits as a Value Change Dump, of IEEE 1364. A time step is a cycle. */
import { type BufferView, Packet, QUEUES, flowTable } from "../../router/index.js";
import { NO_PEER } from "../../topology/index.js";
import type { Network } from "../network.js";

/** `undefined` is shown as x. */
type Value = number | undefined;

interface Signal {
  readonly name: string;
  readonly bits: number;
}

/** A port, with its signals and how to read them all. */
interface Scope {
  readonly name: string;
  readonly signals: readonly Signal[];
  read(): Value[];
}

const bitsFor = (most: number): number => Math.max(1, 32 - Math.clz32(most));

/** VCD names a signal by printable characters. `#` and `$` are left out, as some readers take them for commands. */
function encodeIdentifier(index: number): string {
  const first = String.fromCharCode(37 + (index % 90));
  return index < 90 ? first : first + encodeIdentifier(Math.floor(index / 90));
}

export class Waveform {
  private readonly scopes: Scope[] = [];
  private values: Value[] | undefined;

  constructor(
    private readonly network: Network,
    private readonly router: number,
  ) {
    const { firstInput, firstOutput, inputPeer, outputPeer } = network.graph;
    for (let input = firstInput[router]; input < firstInput[router + 1]; input++)
      if (inputPeer[input] !== NO_PEER) this.scopes.push(this.inputScope(input));
    for (let output = firstOutput[router]; output < firstOutput[router + 1]; output++)
      if (outputPeer[output] !== NO_PEER) this.scopes.push(this.outputScope(output));
  }

  declarations(): string {
    let index = 0;
    const states = flowTable().states.map((state, number) => `${number} ${state}`);
    return [
      `$comment One step is one cycle, shown as it ends. States: ${states.join(", ")} $end`,
      "$timescale 1ns $end",
      `$scope module router${this.router} $end`,
      ...this.scopes.flatMap(({ name, signals }) => [
        `$scope module ${name} $end`,
        ...signals.map(
          ({ name, bits }) => `$var wire ${bits} ${encodeIdentifier(index++)} ${name} $end`,
        ),
        "$upscope $end",
      ]),
      "$upscope $end",
      "$enddefinitions $end\n",
    ].join("\n");
  }

  /** What has changed in `cycle`, which has just been simulated. */
  changes(cycle: number): string {
    const before = this.values;
    const values = (this.values = this.scopes.flatMap((scope) => scope.read()));
    let [text, index] = ["", 0];
    for (const { signals } of this.scopes) {
      for (const { bits } of signals) {
        const value = values[index];
        const digits = value?.toString(2) ?? "x";
        if (!before || value !== before[index])
          text += `${bits > 1 ? `b${digits} ` : digits}${encodeIdentifier(index)}\n`;
        index++;
      }
    }
    return before ? text && `#${cycle}\n${text}` : `#${cycle}\n$dumpvars\n${text}$end\n`;
  }

  /** A queue that takes whole packets has no bound in flits. */
  private bitsForFlits(depth: number): number {
    const { queues = "input", parkingAt } = this.network.settings;
    return QUEUES[queues].countsPackets || parkingAt ? 32 : bitsFor(depth);
  }

  private inputScope(input: number): Scope {
    const { core, graph, packets } = this.network;
    const firstOutput = graph.firstOutput[this.router];
    const ports = graph.firstOutput[this.router + 1] - firstOutput;
    const read = ({ state, flits, packets: [front], candidates, target }: BufferView): Value[] => [
      flowTable().state(state),
      flits,
      state === "idle" ? undefined : packets.data[front + Packet.Id],
      target === undefined ? undefined : candidates[0].output - firstOutput,
    ];
    return {
      name: `in${input - graph.firstInput[this.router]}`,
      signals: core.inspector.atInput(input).flatMap(({ vc, depth }) => [
        { name: `vc${vc}_state`, bits: 2 },
        { name: `vc${vc}_flits`, bits: this.bitsForFlits(depth) },
        { name: `vc${vc}_packet`, bits: 32 },
        { name: `vc${vc}_output`, bits: bitsFor(ports - 1) },
      ]),
      read: () => core.inspector.atInput(input).flatMap(read),
    };
  }

  private outputScope(output: number): Scope {
    const { core, graph } = this.network;
    let sent = core.flitsSent[output];
    return {
      name: `out${output - graph.firstOutput[this.router]}`,
      signals: [
        { name: "sending", bits: 1 },
        ...core.inspector.beyond(output).flatMap(({ vc, depth }) => [
          { name: `vc${vc}_credits`, bits: this.bitsForFlits(depth) },
          { name: `vc${vc}_held`, bits: 1 },
        ]),
      ],
      read() {
        const sending = core.flitsSent[output] - sent;
        sent += sending;
        const lanes = core.inspector.beyond(output);
        return [
          sending,
          ...lanes.flatMap(({ credits, holder }) => [credits, Number(holder !== undefined)]),
        ];
      },
    };
  }
}
