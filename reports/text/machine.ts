/** What a machine's processors and memories did, for people. */
import type { AccessFigures, MachineFigures } from "../../network/index.js";
import { counted, grouped, percent, present } from "../../support/index.js";

function accessRows(name: string, { completed, roundTrip }: AccessFigures): string[][] {
  if (!roundTrip) return [];
  const { mean, p99, max } = roundTrip;
  return [
    [name, `${grouped(completed)}, in ${mean.toFixed(2)} cycles each; 99%: ${p99}, worst: ${max}`],
  ];
}

export function machineRows(machine: MachineFigures): string[][] {
  const { completionCycle, bandwidth, memories, busiestMemory, totals } = machine;
  return present([
    completionCycle !== null && ["Completed", `in cycle ${grouped(completionCycle)}`],
    [
      "Bandwidth",
      `${bandwidth.toPrecision(4)} accesses/cycle, or ${(bandwidth / memories).toPrecision(3)} for each memory`,
    ],
    ...accessRows("Reads", machine.reads),
    ...accessRows("Writes", machine.writes),
    totals.lost > 0 && ["Accesses lost", `${grouped(totals.lost)} of ${grouped(totals.issued)}`],
    [
      "Outstanding",
      `${machine.meanOutstanding.toFixed(2)} requests on average, with ${machine.meanInNetwork.toFixed(2)} packets in the network`,
    ],
    [
      "Processors",
      `${grouped(machine.processors)}, working ${percent(machine.processorUtilisation)} of the time`,
    ],
    [
      "Memories",
      `${counted(memories, "module")}, ${percent(machine.memoryUtilisation)} busy; the busiest is terminal ${busiestMemory.terminal}, at ${percent(busiestMemory.utilisation)}`,
    ],
  ]);
}
