/** Plain switches for a network of stages, with one-flit packets and the lowest input first. Each gives every packet's latency, or null. */
import { route } from "../../index.js";

const paths = new Map();

function pathOf(network, { source, destination }) {
  const key = `${network} ${source} ${destination}`;
  return paths.get(key) ?? paths.set(key, route({ network }, source, destination).path).get(key);
}

function withPaths(network, rows) {
  return rows.map((row) => ({
    ...row,
    path: pathOf(network, row),
    at: -1,
    latency: undefined,
  }));
}

const queueIn = (map, key) => map.get(key) ?? map.set(key, []).get(key);

/** Routers are numbered stage by stage, so going down their numbers settles the last stage first. */
export function inputQueued(network, rows, { bufferFlits, slotReuse, flowControl }) {
  const packets = withPaths(network, rows);
  const queues = new Map();
  const keyOf = ({ path }, at) => `${path[at].router} ${path[at].inport}`;
  for (let now = 0; packets.some(({ latency }) => latency === undefined); now++) {
    const before = new Map([...queues].map(([key, queue]) => [key, queue.length]));
    const left = new Map();
    const hasRoom = (key) =>
      queueIn(queues, key).length + (slotReuse === "next-cycle" ? (left.get(key) ?? 0) : 0) <
      bufferFlits;
    const fronts = [...queues]
      .filter(([key]) => before.get(key) > 0)
      .map(([, [packet]]) => [packet.path[packet.at], packet]);
    const taken = new Set();
    for (const [{ router, port }, packet] of fronts.sort(
      ([a], [b]) => b.router - a.router || a.inport - b.inport,
    )) {
      const next = packet.at + 1 < packet.path.length ? keyOf(packet, packet.at + 1) : undefined;
      const fits = next === undefined || hasRoom(next);
      if (taken.has(`${router} ${port}`) || (!fits && flowControl === "back-pressure")) continue;
      taken.add(`${router} ${port}`);
      queues.get(keyOf(packet, packet.at)).shift();
      left.set(keyOf(packet, packet.at++), 1);
      if (next === undefined || !fits) packet.latency = fits ? now - packet.cycle : null;
      else queueIn(queues, next).push(packet);
    }
    const sources = new Set();
    for (const packet of packets.filter(({ at, cycle }) => at < 0 && cycle <= now)) {
      if (!sources.has(packet.source) && hasRoom(keyOf(packet, 0)))
        queueIn(queues, keyOf(packet, ++packet.at)).push(packet);
      sources.add(packet.source);
    }
  }
  return packets.map(({ latency }) => latency);
}

/** An output takes all its arrivals, sends one packet, keeps some and drops the rest. */
export function outputQueued(network, rows, { bufferFlits }) {
  const packets = withPaths(network, rows);
  const queues = new Map();
  let arriving = [];
  for (let now = 0; packets.some(({ latency }) => latency === undefined); now++) {
    for (const packet of arriving.sort((a, b) => a.path[a.at].inport - b.path[b.at].inport))
      queueIn(queues, `${packet.path[packet.at].router} ${packet.path[packet.at].port}`).push(
        packet,
      );
    arriving = [];
    for (const queue of queues.values()) {
      const sent = queue.shift();
      for (const lost of queue.splice(bufferFlits)) lost.latency = null;
      if (sent && ++sent.at === sent.path.length) sent.latency = now - sent.cycle;
      else if (sent) arriving.push(sent);
    }
    const sources = new Set();
    for (const packet of packets.filter(({ at, cycle }) => at < 0 && cycle <= now)) {
      if (!sources.has(packet.source)) arriving.push(Object.assign(packet, { at: 0 }));
      sources.add(packet.source);
    }
  }
  return packets.map(({ latency }) => latency);
}
