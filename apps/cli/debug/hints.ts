/** The `debug` command that opens where a proof fails. */
import {
  type ExperimentInput,
  type RunResult,
  type VerifyResult,
  run,
} from "../../../experiments/index.js";
import type { HopRow } from "../../../network/index.js";
import { type Flags, host } from "../inputs.js";
import { debugCommand } from "../run-flags.js";

/** Each try builds the network, so a large one gets fewer. */
const MOST_TRIES = 64;
const ROUTERS_FOR_TRIES = 2 ** 14;

interface Pair {
  readonly source: number;
  readonly destination: number;
}

/** A packet that is alone may take another way than the proof's, so this looks for draws with which it does what is wanted. */
function drawsFor(
  experiment: ExperimentInput,
  routers: number,
  { source, destination }: Pair,
  isWanted: (result: RunResult, hops: readonly HopRow[]) => boolean,
): Flags | undefined {
  const alone = {
    ...experiment,
    load: undefined,
    traffic: { packets: [{ cycle: 0, source, destination }] },
  };
  const tries = Math.min(MOST_TRIES, Math.floor(ROUTERS_FOR_TRIES / routers));
  for (let seed = 0; seed < tries; seed++) {
    const flags = seed === 0 ? {} : ({ selection: "random", seed } as const);
    const hops: HopRow[] = [];
    if (
      isWanted(
        run({ ...alone, ...flags }, { ...host(), hops: { write: (row) => hops.push(row) } }),
        hops,
      )
    )
      return flags;
  }
  return undefined;
}

export function debugHint(
  network: string,
  flags: Flags,
  experiment: ExperimentInput,
  result: VerifyResult,
): string | undefined {
  const { failures, cycle, witness, sameAs, routers } = result;
  const sending = (
    { source, destination }: Pair,
    draws: Flags | undefined,
    ...ex: string[]
  ): string =>
    debugCommand(network, {
      ...flags,
      ...draws,
      traffic: undefined,
      packet: `${source}:${destination}`,
      ex,
    });
  const failure = failures.at(0);
  if (failure) {
    const { router, inport, header, given, path } = failure;
    const draws = drawsFor(
      experiment,
      routers,
      failure,
      ({ fault, packets }) => !!fault || packets.dropped > 0,
    );
    if (draws)
      return failure.kind === "dead end"
        ? sending(failure, draws, `break router ${router}`, "run")
        : sending(failure, draws, "continue");
    const inclass = path.findLast(({ next }) => next === router)?.class ?? 0;
    const states = given
      .filter((each) => /^\S+ is \d+$/.test(each))
      .map((each) => each.replace(" is ", "="));
    const set = [
      ...Object.entries({ router, inport, inclass, ...header }).map((pair) => pair.join("=")),
      ...states,
    ].join();
    const { overrides, program, instructionBudget } = flags;
    return debugCommand(network, {
      overrides,
      network: flags.network,
      program,
      instructionBudget,
      set,
      ex: "continue",
    });
  }
  if (witness) return debugCommand(String(flags.witness), { ex: "continue" });
  if (cycle) {
    const [{ packet, router, file, line }] = cycle;
    const draws = drawsFor(experiment, routers, packet, (_, hops) =>
      hops.some((hop) => hop.router === router && hop.line === line),
    );
    return sending(packet, draws, `break ${file}:${line} if router == ${router}`, "run");
  }
  if (!sameAs?.difference) return undefined;
  const { difference } = sameAs;
  const draws = drawsFor(experiment, routers, difference, (_, hops) =>
    hops.some(({ router }) => router === difference.router),
  );
  return sending(difference, draws, `break router ${difference.router}`, "run");
}
