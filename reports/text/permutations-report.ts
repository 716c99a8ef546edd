import type {
  Conflict,
  PermutationCount,
  PermutationVerdict,
  PermutationsResult,
  Place,
} from "../../commands/permutations/permutations.js";
import {
  aligned,
  counted,
  grouped,
  paragraphs,
  percent,
  present,
  significant,
  toDigits,
} from "../../support/index.js";

const MOST_NAMED = 4;
const MOST_DIGITS = 24;

const CARRIERS = {
  none: "A channel carries one packet in a pass.",
  hubs: "A channel carries one packet in a pass, and so does a router with no terminal.",
  all: "A router carries one packet in a pass. For conflicts on channels alone, use --shared-bus none.",
};

function listed(items: readonly string[]): string {
  const shown = items.slice(0, MOST_NAMED);
  if (items.length > MOST_NAMED) shown.push(`${grouped(items.length - MOST_NAMED)} more`);
  const last = shown.pop() ?? "";
  return shown.length > 0 ? `${shown.join(", ")} and ${last}` : last;
}

function placeText({ router, port, peer }: Place): string {
  return port === undefined ? `router ${router}` : `port ${port} of router ${router} (to ${peer})`;
}

function conflictText({ kind, packets, places }: Conflict): string {
  const who = listed(packets.map(({ source, destination }) => `${source}→${destination}`));
  if (kind === "no route") return `${who} has no route`;
  const where = placeText(places[0]);
  if (kind === "every choice")
    return `every choice of routes has a conflict, such as ${who} at ${where}`;
  if (places.length === 1)
    return packets.length === 1 ? `${who} needs ${where} twice` : `${who} both need ${where}`;
  const all = places.map(({ router, port }) =>
    port === undefined ? `router ${router}` : `port ${port} of router ${router}`,
  );
  return `${who} need ${grouped(places.length + 1)} of only ${grouped(places.length)}: ${listed(all)}`;
}

function verdictRow({ name, passes, conflict }: PermutationVerdict): string[] {
  if (conflict) return [name, "blocked", conflictText(conflict)];
  if (passes) return [name, "passes"];
  return [name, "undecided", "there are too many choices of routes to try, and none tried works"];
}

function largeNumber(digits: string): string {
  if (digits.length <= MOST_DIGITS) return grouped(BigInt(digits));
  const [leading, carry] = Number(`${digits[0]}.${digits.slice(1, 16)}`)
    .toExponential(3)
    .split("e");
  return `${leading}e+${digits.length - 1 + Number(carry)}`;
}

/** A share just short of 1 takes more digits, so that it does not print as 100%. */
function passingShare(fraction: number): string {
  let digits = 3;
  while (digits < 10 && fraction < 1 && toDigits(fraction, digits) === 1) digits++;
  return percent(fraction, (value) => significant(value, digits));
}

function countLines(count: PermutationCount): string[] {
  const { method, terminals, fraction, passing = "", total = "", interval } = count;
  const among = `permutations of ${counted(terminals, "terminal")}`;
  if (!interval) {
    const share = fraction >= 1e-6 ? ` (${passingShare(fraction)})` : "";
    return [
      `${largeNumber(passing)} of the ${largeNumber(total)} ${among} pass${share}.`,
      `The count is exact: ${method === "stages" ? "it is the product of the ways to set each stage" : "each was tried"}.` +
        (passing.length > MOST_DIGITS ? " --json has every digit." : ""),
    ];
  }
  const { samples = 0, passed = 0, undecided = 0 } = count;
  return [
    `Between ${passingShare(interval[0])} and ${passingShare(interval[1])} of the ${among} pass (95% interval).`,
    `Of ${grouped(samples)} drawn at random, ${grouped(passed)} passed${undecided > 0 ? ` and ${grouped(undecided)} were undecided` : ""}. --samples sets how many are drawn.`,
  ];
}

export function permutationsReport(result: PermutationsResult): string[] {
  const { network, program, sharedBus, hasChoice, permutations, count } = result;
  const heading = present([
    `Permutations on ${network}, routed by ${program}`,
    CARRIERS[sharedBus],
    hasChoice &&
      "Packets have several routes. The best choice counts, though a run may not make it.",
  ]);
  return paragraphs([
    heading,
    aligned(permutations.map(verdictRow)),
    count ? countLines(count) : [],
  ]);
}
