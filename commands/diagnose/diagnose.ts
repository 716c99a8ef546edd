/** Finds faulty parts from what terminals saw: of test packets that it sends, or in a log. */
import * as z from "zod/mini";
import {
  type Delivery,
  type Located,
  PacketOutcomes,
  type Pair,
  type Suspect,
  chooseTestPackets,
  locate,
} from "../../analysis/index.js";
import {
  type ExperimentInput,
  type Loadable,
  checkExperiment,
  checkRoom,
  checkTerminal,
  idleRouters,
  listFailures,
  loadProgram,
  programName,
} from "../../experiments/index.js";
import { DEFAULT_MEMORY_BYTES, type Host, readLog } from "../../formats/index.js";
import { InputError, checked, isMapping, list } from "../../support/index.js";
import type { Topology } from "../../topology/index.js";
import { type AnalysisResult, refuseUndecidable } from "../common.js";
import { readsLive } from "../verify/epochs.js";
import { sendTestPackets } from "./send-test-packets.js";

export interface Diagnosis extends Located, Omit<AnalysisResult, "version"> {
  /** All that the diagnosis was made from. */
  readonly deliveries: readonly Delivery[];
  /** Where the test was simulated: the faults that were put in. The diagnoser is not told of them. */
  readonly injected?: readonly Suspect[];
}

interface HealthyNetwork {
  readonly main: Loadable;
  readonly outcomes: PacketOutcomes;
  /** The memory that the network leaves for the packets' routes. */
  readonly spareBytes: number;
}

/** The network and its firmware, with no fault. */
function loadHealthy(given: ExperimentInput, host: Host): HealthyNetwork {
  const input = { ...given, faults: [] };
  const late = input.reconfigure?.findIndex(({ cycle }) => cycle) ?? -1;
  if (late >= 0)
    throw new InputError("a network is tested in one form, so leave out the cycle", [
      "reconfigure",
      late,
    ]);
  const main = loadProgram(input, host);
  const { topology, image } = main;
  const spareBytes = (host.memoryBytes ?? DEFAULT_MEMORY_BYTES) - checkRoom(main, host);
  return {
    main,
    outcomes: new PacketOutcomes(image, topology, idleRouters(input, main)),
    spareBytes,
  };
}

const NO_ROUTES = "the firmware's routes cannot be listed";

function diagnoseFrom(
  { main, outcomes, spareBytes }: HealthyNetwork,
  deliveries: readonly Delivery[],
): Diagnosis {
  return {
    network: main.topology.name,
    program: programName(main.embedded),
    ...refuseUndecidable(NO_ROUTES, () =>
      locate(outcomes, deliveries, readsLive(main), spareBytes),
    ),
    deliveries,
    warnings: main.warnings,
  };
}

function requireTestPackets({ main, outcomes }: HealthyNetwork): Pair[] {
  const packets = refuseUndecidable(NO_ROUTES, () => chooseTestPackets(outcomes));
  if (packets.length > 0) return packets;
  throw new InputError(
    `${programName(main.embedded)} is not sure to deliver any packet even with no fault, so a loss would show nothing; flitwork verify says why`,
    ["program"],
  );
}

/** The test packets that `diagnose` sends. They do not depend on the experiment's faults. */
export function testPackets(experiment: ExperimentInput, host: Host = {}): Pair[] {
  return requireTestPackets(loadHealthy(checkExperiment(experiment), host));
}

/** Sends test packets through the network with its `faults`, and diagnoses from where they arrive. */
export function diagnose(experiment: ExperimentInput, host: Host = {}): Diagnosis {
  const input = checkExperiment(experiment);
  const healthy = loadHealthy(input, host);
  const injected = listFailures(input.faults ?? [], healthy.main.topology).map(
    ({ router, port, stuck, hidden = false }) =>
      stuck ? { router, stuck } : { router, ...(port !== undefined && { port }), hidden },
  );
  // Firmware that would be synthesised round the faults must stay as it was written for the healthy network.
  const loaded = { ...input, program: input.program ?? healthy.main.embedded };
  const deliveries = sendTestPackets(loaded, requireTestPackets(healthy), host);
  return { ...diagnoseFrom(healthy, deliveries), injected };
}

/** Diagnoses from records alone: a list, or the path of a CSV file. The experiment is the healthy network. */
export function diagnoseLog(
  experiment: ExperimentInput,
  log: readonly Delivery[] | string,
  host: Host = {},
): Diagnosis {
  const input = checkExperiment(experiment);
  if (input.faults?.length)
    throw new InputError(
      "a log is held against the healthy network, and nothing is simulated; leave out the faults",
      ["faults"],
    );
  const healthy = loadHealthy(input, host);
  const { topology } = healthy.main;
  const deliveries =
    typeof log === "string" ? readLog(log, topology, host) : checkDeliveries(log, topology);
  return diagnoseFrom(healthy, deliveries);
}

function checkDeliveries(log: unknown, topology: Topology): Delivery[] {
  return checked(list(z.unknown(), 1), log, ["log"]).map((record, at) => {
    if (!isMapping(record))
      throw new InputError("a record has a source, a destination and arrived", ["log", at]);
    const { source, destination, arrived } = record as unknown as Delivery;
    checkTerminal(source, topology, ["log", at, "source"]);
    checkTerminal(destination, topology, ["log", at, "destination"]);
    if (arrived !== null) checkTerminal(arrived, topology, ["log", at, "arrived"]);
    return { source, destination, arrived };
  });
}
