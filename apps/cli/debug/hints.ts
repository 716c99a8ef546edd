/** The `debug` command that opens where a proof fails. */
import { type ExperimentInput, type VerifyResult, run } from "../../../experiments/index.js";
import { type Flags, host } from "../inputs.js";
import { debugCommand } from "../run-flags.js";

/** Each try builds the network, so a large one gets fewer. */
const MOST_TRIES = 24;
const ROUTERS_FOR_TRIES = 2 ** 14;

/** A packet that is alone may take another way than the proof's, so this looks for draws with which it fails too. */
function failingFlags(
  experiment: ExperimentInput,
  { failures: [{ source, destination }], routers }: VerifyResult,
): Flags | undefined {
  const alone = {
    ...experiment,
    load: undefined,
    traffic: { packets: [{ cycle: 0, source, destination }] },
  };
  const tries = Math.min(MOST_TRIES, Math.floor(ROUTERS_FOR_TRIES / routers));
  for (let seed = 0; seed < tries; seed++) {
    const flags = seed === 0 ? {} : ({ selection: "random", seed } as const);
    if (run({ ...alone, ...flags }, host()).fault) return flags;
  }
  return undefined;
}

export function debugHint(
  network: string,
  flags: Flags,
  experiment: ExperimentInput,
  result: VerifyResult,
): string | undefined {
  const { failures, cycle, witness, sameAs } = result;
  const firmware = {
    overrides: flags.overrides,
    network: flags.network,
    program: flags.program,
    instructionBudget: flags.instructionBudget,
  };
  const stoppingAt = (source: number, destination: number, place: string): string =>
    debugCommand(network, {
      ...firmware,
      packet: `${source}:${destination}`,
      ex: [`break ${place}`, "run"],
    });
  const failure = failures.at(0);
  if (failure) {
    const { source, destination, router, inport, header, path } = failure;
    const draws = failingFlags(experiment, result);
    if (draws)
      return debugCommand(network, {
        ...flags,
        ...draws,
        traffic: undefined,
        packet: `${source}:${destination}`,
        ex: "continue",
      });
    const inclass = path.findLast(({ next }) => next === router)?.class ?? 0;
    const set = Object.entries({ router, inport, inclass, ...header }).map(
      ([name, value]) => `${name}=${value}`,
    );
    return debugCommand(network, { ...firmware, set: set.join() });
  }
  if (witness) return debugCommand(String(flags.witness), { ex: "continue" });
  if (cycle)
    return stoppingAt(
      cycle[0].packet.source,
      cycle[0].packet.destination,
      `${cycle[0].file}:${cycle[0].line} if router == ${cycle[0].router}`,
    );
  const difference = sameAs?.difference;
  return (
    difference &&
    stoppingAt(difference.source, difference.destination, `router ${difference.router}`)
  );
}
