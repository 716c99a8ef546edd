/** What the verifier should say of a routing table, found by walking every path, one after another. */
import { distancesOf } from "./random-routing.js";

const MOST_STEPS = 200_000;

/** The length of a shortest cycle among dependencies written as "from to". */
function girth(dependencies) {
  const pairs = [...dependencies].map((pair) => pair.split(" "));
  let shortest = Infinity;
  for (const start of new Set(pairs.map(([from]) => from))) {
    const depth = new Map([[start, 0]]);
    for (const [at, steps] of depth) {
      for (const [, to] of pairs.filter(([from]) => from === at)) {
        if (to === start) shortest = Math.min(shortest, steps + 1);
        if (!depth.has(to)) depth.set(to, steps + 1);
      }
    }
  }
  return shortest;
}

/** Returns nothing if there are too many paths. */
export function enumeratePaths({ next, escapes, rules }) {
  const [direct, extended, undelivered] = [new Set(), new Set(), new Set()];
  const hopsOf = new Map();
  let lacksEscape = false;
  let steps = 0;

  function walk(source, destination, router, inclass, flag, path, chance) {
    if (++steps > MOST_STEPS) return;
    const pair = `${source} ${destination}`;
    const candidates = rules[router][destination][inclass][flag];
    const local = next[router].length;
    if (candidates.some(({ port }) => port > local || (port === local && router !== destination))) {
      undelivered.add(pair);
      return;
    }
    const isEscape = (hop) => hop.port < local && escapes.includes(hop.class);
    lacksEscape ||= !candidates.some((hop) => hop.port === local || isEscape(hop));
    const preferred = candidates.every(isEscape)
      ? candidates
      : candidates.filter((hop) => !isEscape(hop));
    for (const hop of candidates) {
      const share = preferred.includes(hop) ? chance / preferred.length : 0;
      if (hop.port === local) {
        const { most, mean } = hopsOf.get(pair) ?? { most: 0, mean: 0 };
        hopsOf.set(pair, { most: Math.max(most, path.length), mean: mean + share * path.length });
        continue;
      }
      const step = {
        channel: `${router}:${hop.port}:${hop.class}`,
        flag: hop.flag,
        isEscape: isEscape(hop),
      };
      const held = path.findLast((each) => each.isEscape);
      if (path.length > 0) direct.add(`${path.at(-1).channel} ${step.channel}`);
      if (held && step.isEscape) extended.add(`${held.channel} ${step.channel}`);
      if (path.some(({ channel, flag }) => channel === step.channel && flag === step.flag))
        undelivered.add(pair);
      else
        walk(
          source,
          destination,
          next[router][hop.port],
          hop.class,
          hop.flag,
          [...path, step],
          share,
        );
    }
  }

  for (const source of next.keys())
    for (const destination of next.keys())
      for (const flag of [0, 1]) walk(source, destination, source, 0, flag, [], 0.5);
  if (steps > MOST_STEPS) return undefined;

  const routes = [...hopsOf]
    .filter(([pair]) => !undelivered.has(pair) && new Set(pair.split(" ")).size === 2)
    .map(([, hops]) => hops);
  return {
    undelivered,
    direct,
    directGirth: girth(direct),
    meetsDuato: escapes.length > 0 && !lacksEscape && girth(extended) === Infinity,
    diameter: Math.max(...distancesOf(next).flat()),
    maxHops: routes.length > 0 ? Math.max(...routes.map(({ most }) => most)) : null,
    meanHops: routes.reduce((sum, { mean }) => sum + mean, 0) / routes.length,
  };
}
