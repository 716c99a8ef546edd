/**
 * Random small graphs, each with a random routing table, and firmware that follows the table. A packet
 * carries a flag, drawn at its source, which a hop may change.
 */
import { assemble, requireImage } from "../../assembler/index.js";
import { Topology, createTopology, listOutputPorts } from "../../topology/index.js";
import { lines } from "../helpers.js";

const range = (count) => [...Array(count).keys()];

/** Each router's neighbours, in order of port. The port after the last is the terminal's. */
function randomGraph(below) {
  const routers = 2 + below(5);
  const next = range(routers).map((router) => [(router + 1) % routers]);
  if (below(2)) next.forEach((ports, router) => ports.push((router + routers - 1) % routers));
  for (let extra = below(5); extra > 0; extra--) {
    const from = below(routers);
    next[from].push((from + 1 + below(routers - 1)) % routers);
  }
  return next;
}

export function distancesOf(next) {
  const far = next.map((ports, a) =>
    next.map((_, b) => (a === b ? 0 : ports.includes(b) ? 1 : 99)),
  );
  for (const via of next.keys())
    for (const a of next.keys())
      for (const b of next.keys()) far[a][b] = Math.min(far[a][b], far[a][via] + far[via][b]);
  return far;
}

/** `rules[router][destination][class][flag]` lists the candidates. `below(n)` draws from 0 to n − 1. */
export function randomRouting(below) {
  const next = randomGraph(below);
  const far = distancesOf(next);
  const pick = (items) => items[below(items.length)];
  const classes = 1 + below(3);
  const escapes = classes > 1 && below(3) ? range(classes - 1) : [];
  const slipsOneIn = pick([1e9, 1e9, 150, 30]);
  const usesDateline = below(2);
  const rule = (router, destination, inclass) => {
    const local = next[router].length;
    const hop = (port, vcClass) => ({ port, class: vcClass, flag: below(2) });
    if (below(slipsOneIn) === 0) return [hop(below(local + 2), below(classes))];
    if (router === destination) return [hop(local, 0)];
    const nearer = range(local).filter(
      (port) => far[next[router][port]][destination] < far[router][destination],
    );
    const classAmong = (count) =>
      usesDateline
        ? Math.min(count - 1, Number(destination > router))
        : pick([inclass % count, below(count)]);
    if (escapes.length === 0)
      return range(1 + below(2)).map(() => hop(pick(nearer), classAmong(classes)));
    const adaptive = range(below(3)).map(() => hop(pick(nearer), classes - 1));
    return [...adaptive, hop(nearer[0], classAmong(escapes.length))];
  };
  const rules = next.map((_, router) =>
    next.map((_, destination) =>
      range(classes).map((inclass) => range(2).map(() => rule(router, destination, inclass))),
    ),
  );
  return { next, classes, escapes, rules };
}

function topologyOf(next) {
  const routers = next.length;
  const wire = (graph) => {
    const inputs = next.map(() => 1);
    next.forEach((ports, router) => {
      graph.inject(router, [router, 0]);
      graph.eject(router, [router, ports.length]);
      ports.forEach((to, port) => graph.channel([router, port], [to, inputs[to]++]));
    });
  };
  const blueprint = { routers, terminals: routers, portsPerRouter: 16, facts: [], ports: [], wire };
  return new Topology({ id: "random", parameters: [], blueprint: () => blueprint });
}

function sourceOf({ next, classes, escapes, rules }, portAt) {
  const cases = (router) =>
    rules[router].flatMap((byClass, destination) =>
      byClass.flatMap((byFlag, inclass) =>
        byFlag.flatMap((candidates, flag) => {
          const key = 100 * inclass + 2 * destination + flag;
          return [
            `CMP case, #${key}`,
            `BNE not_${key}`,
            ...candidates.flatMap((each, at) => [
              `MOV key, #${2 * destination + each.flag}`,
              `${at < candidates.length - 1 ? "ALT" : "OUT"} #channel(${portAt(router, each.port)}, ${each.class}) + 0 * router`,
            ]),
            `not_${key}:`,
          ];
        }),
      ),
    );
  return lines(
    ".extension adaptive",
    `.classes ${classes}`,
    ...escapes.map((vcClass) => `.escape ${vcClass}`),
    ".header key = 2 * dest + random(2)",
    ".reg case",
    ...next.flatMap((_, router) => [
      `.router ${router}`,
      "ADD key, #100 * inclass, case",
      ...cases(router),
      "OUT local",
      ".endrouter",
    ]),
  );
}

export function loadable(routing) {
  const topology = topologyOf(routing.next);
  const source = sourceOf(routing, (_, port) => port);
  return { topology, image: requireImage(assemble(source, { network: topology })) };
}

/** The same as an experiment's `network` and `program`. A user's graph numbers its ports in another way. */
export function asExperiment(routing) {
  const links = routing.next.flatMap((ports, from) =>
    ports.map((to) => ({ from, to, oneWay: true })),
  );
  const network = { routers: range(routing.next.length), links };
  const { graph } = createTopology(network);
  const source = sourceOf(routing, (router, port) => listOutputPorts(graph, router)[port] ?? 99);
  return { network, program: { source } };
}
