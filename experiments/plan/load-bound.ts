/** The most that a run's routes could carry, where the verifier knows that exactly. A higher load is saturated. */
import { type Proof, completed, proveWithReplies } from "../../analysis/index.js";
import { headersRead } from "../../isa/index.js";
import {
  type EndlessTraffic,
  type LoadBound,
  type RouterSettings,
  isLossy,
} from "../../network/index.js";
import type { Workload } from "../traffic/kind.js";
import type { Loadable } from "./firmware/loadable.js";
import { afterFailures } from "./graph/failures.js";
import { type ResolvedSettings, proofOptions } from "./resolve.js";

/** Executions of the firmware that any run can spare. A longer run can spare one for each of its flit-hops. */
const LEAST_BUDGET = 2 ** 20;
/** About how many executions the proof takes for each pair of terminals. */
const EXECUTIONS_PER_PAIR = 3;
/** A load that is written with fewer digits than its bound may differ from it by this share. */
const ROUNDING = 1e-9;

/** Whether all that is offered has to cross one network, in the proportions that the verifier takes. */
function hasBound({ router, reconfiguring }: ResolvedSettings): boolean {
  const { sourceQueue = "unbounded", silentFaults } = router;
  return !isLossy(router) && !silentFaults && sourceQueue === "unbounded" && !reconfiguring;
}

/** The verifier splits traffic evenly among a packet's choices. That is exact only where they are drawn at random. */
function exactBound(
  proof: Proof,
  { image, topology: { graph } }: Loadable,
  router: RouterSettings,
): number | undefined {
  const { throughput, adaptive, deterministic, supposes } = proof;
  if (!throughput) return undefined;
  const { terminalBound, channelBound, busBound = Infinity, handlerBound } = throughput;
  const choosesLinks = graph.injections.length > graph.terminals;
  if (adaptive || choosesLinks || (supposes.state && !deterministic)) return terminalBound;
  // Firmware that reads a packet's flow has its routes weighted by the flows' flits, but a handler's time goes by packets.
  const isTimeKnown =
    !supposes.state &&
    !supposes.occupancy &&
    router.internalSpeedup === 1 &&
    !headersRead(image, "flow", "priority");
  return Math.min(channelBound, busBound, (isTimeKnown && handlerBound) || Infinity);
}

/** Gives a function that finds the bound, for the last program and after every fault. The proof is put off until a run calls that. */
export function boundFinder(
  program: Loadable,
  settings: ResolvedSettings,
  { steadyLoad }: Workload<unknown>,
): EndlessTraffic["findBound"] {
  if (!steadyLoad || !hasBound(settings)) return undefined;
  const { load, isRandom } = steadyLoad;
  const { topology } = program;
  let known: { readonly bound?: LoadBound; readonly executions: number } | undefined;
  return (work) => {
    const budget = Math.max(LEAST_BUDGET, 2 ** Math.floor(Math.log2(work)));
    if (EXECUTIONS_PER_PAIR * topology.terminals ** 2 > budget) return undefined;
    if (known && known.executions <= budget) return known.bound;
    const failures = settings.router.outages?.schedule ?? [];
    const options = afterFailures({ ...proofOptions(settings), budget }, program, failures);
    const proof = completed(proveWithReplies(program, options));
    if (proof.undecided) return undefined;
    const most = exactBound(proof, program, settings.router);
    // Random arrivals make a queue grow without limit even at the bound itself.
    const bound =
      most === undefined
        ? undefined
        : { load: most, isExceeded: load > most * (isRandom ? 1 - ROUNDING : 1 + ROUNDING) };
    known = { bound, executions: budget };
    return bound;
  };
}
