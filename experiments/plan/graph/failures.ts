/** The links and routers that an experiment's `faults` come to on its network. */
import type { ProofOptions } from "../../../analysis/index.js";
import {
  type Failure,
  Outages,
  type SilentFault,
  SilentFaults,
  canJam,
  failRandomLinks,
  sharesAmongWorking,
} from "../../../network/index.js";
import { InputError, counted } from "../../../support/index.js";
import {
  NO_PEER,
  type Topology,
  peerOfPort,
  listOutputPorts,
  terminalPeer,
} from "../../../topology/index.js";
import type { FaultSpec } from "../../schema/faults.js";
import { routerNamed } from "./router-names.js";

function checkPlace(
  { router, port, stuck }: Omit<SilentFault, "cycle">,
  { graph, name }: Topology,
  at: number,
): void {
  if (router >= graph.routers)
    throw new InputError(
      `there is no router ${router} in ${name}, whose routers are 0–${graph.routers - 1}`,
      ["faults", at, "router"],
    );
  if (stuck && port !== undefined)
    throw new InputError("a whole switch jams, so leave out the port", ["faults", at, "port"]);
  if (stuck && !canJam(graph, router, stuck))
    throw new InputError(
      `router ${router} cannot jam ${stuck}: it has no input p with an output ${stuck === "crossed" ? "p XOR 1" : "p"}`,
      ["faults", at, "stuck"],
    );
  const peer = port === undefined ? 0 : peerOfPort(graph, router, port);
  if (peer >= 0) return;
  const links = listOutputPorts(graph, router).filter(
    (each) => peerOfPort(graph, router, each) >= 0,
  );
  const found = peer === NO_PEER ? "does not exist" : `leads to terminal ${terminalPeer(peer)}`;
  const valid =
    links.length > 0
      ? `its links are on ports ${links.slice(0, 32).join(", ")}`
      : "it has no link to another router";
  throw new InputError(`port ${port} of router ${router} ${found}; ${valid}`, [
    "faults",
    at,
    "port",
  ]);
}

type AnyFailure = SilentFault & Pick<FaultSpec, "hidden">;

function isSilent(fault: FaultSpec): boolean {
  return fault.hidden === true || ("stuck" in fault && fault.stuck !== undefined);
}

/** For a command that can take account only of failures that firmware is told of. */
export function refuseSilent(faults: readonly FaultSpec[] = [], command: string): void {
  const at = faults.findIndex(isSilent);
  if (at < 0) return;
  throw new InputError(
    `${command} takes only faults that firmware is told of, and ${faults[at].hidden ? "this one is hidden" : "a jam is silent"}; use run, route or diagnose to see what it does`,
    ["faults", at],
  );
}

/** The failures that firmware is told of, in order of cycle. */
export function listKnownFailures(faults: readonly FaultSpec[], topology: Topology): Failure[] {
  return listFailures(faults, topology).filter((failure) => !isSilent(failure));
}

/** The jams and hidden failures, which firmware is not told of. Nothing if there are none. */
export function planSilentFaults(
  faults: readonly FaultSpec[] = [],
  topology: Topology,
): SilentFaults | undefined {
  if (!faults.some(isSilent)) return undefined;
  return new SilentFaults(topology.graph, listFailures(faults, topology).filter(isSilent));
}

/** Every failure and jam, in order of cycle. Random links are chosen among those that the other faults, whenever they come, leave. */
export function listFailures(faults: readonly FaultSpec[], topology: Topology): AnyFailure[] {
  if (faults.length === 0) return [];
  const failures = faults.flatMap((fault, at): AnyFailure[] => {
    if (!("router" in fault)) return [];
    const failure = {
      ...fault,
      router: routerNamed(fault.router, topology, ["faults", at, "router"]),
      cycle: fault.cycle ?? 0,
    };
    checkPlace(failure, topology, at);
    return [failure];
  });
  const all = new Outages(topology.graph, []);
  all.apply(failures.filter(({ stuck }) => !stuck));
  if (all.workingTerminals === 0)
    throw new InputError("they leave no terminal that works", ["faults"]);
  faults.forEach((fault, at) => {
    if ("router" in fault) return;
    const { random, seed = 1, cycle = 0 } = fault;
    const links = failRandomLinks(all, random, seed);
    if (links.length < random)
      throw new InputError(
        `found ${random}, but with this seed only ${counted(links.length, "link")} of ${topology.name} can fail before some terminal is cut off`,
        ["faults", at, "random"],
      );
    for (const link of links)
      failures.push({ ...link, cycle, ...(fault.hidden && { hidden: true }) });
  });
  return failures.sort((a, b) => a.cycle - b.cycle);
}

/** The failures as a run meets them; or, with `isFinal`, as they stand once all have happened. Nothing if there are none. */
export function planOutages(
  faults: readonly FaultSpec[] = [],
  topology: Topology,
  isFinal = false,
): Outages | undefined {
  const failures = listKnownFailures(faults, topology);
  if (failures.length === 0) return undefined;
  return new Outages(
    topology.graph,
    isFinal ? failures.map((failure) => ({ ...failure, cycle: 0 })) : failures,
  );
}

/** A proof's options once these failures have happened. */
export function afterFailures<Options extends ProofOptions>(
  common: Options,
  { topology }: { readonly topology: Topology },
  failures: readonly Failure[],
): Options {
  const happened = failures.map((failure) => ({ ...failure, cycle: 0 }));
  const outages = failures.length > 0 ? new Outages(topology.graph, happened) : undefined;
  // Flows and machines do not draw again for a terminal that has failed.
  const redraws = outages?.terminals.includes(1) && !common.flowParts && !common.roles;
  return {
    ...common,
    outages,
    ...(outages && redraws && { shares: sharesAmongWorking(common.shares, outages.terminals) }),
  };
}
