/**
 * The books of a running network, checked between cycles.
 *
 * No core stores a flit, so each is numbered here. A packet has a *stay* in each lane that it is in, with the counts of its
 * flits that have `left` the lane, that have `come` to it, and that are `onLink` towards it. Its flits are in order if
 * those ranges join up from the tail's lane to the head's, and no count ever goes back.
 */
import { Simulation } from "../../network/index.js";
import { Packet } from "../../router/index.js";
import { NO_LANE } from "../../router/lane-list.js";
import { Datapath } from "../../router/pipelined/datapath.js";
import { Entry, Lanes } from "../../router/slotted/lanes.js";
import { flowTable } from "../../router/statechart.js";
import { terminalPeer } from "../../topology/index.js";

const sum = (items, countOf) => items.reduce((total, item) => total + countOf(item), 0);

/** `expect` would take most of the time. */
function check(holds, law, found) {
  if (!holds) throw new Error(`${law}: ${JSON.stringify(found)}`);
}

/** How often each item is in a wheel. */
function dueIn(wheel, now) {
  const counts = new Map();
  for (const [, item] of wheel.pending(now)) counts.set(item, (counts.get(item) ?? 0) + 1);
  return (item) => counts.get(item) ?? 0;
}

function pipelinedStays(datapath, now) {
  const { credits, flits, left, holder, front, target, state, options } = datapath;
  const { data } = datapath.packets;
  const [flitsDue, creditsDue] = [dueIn(datapath.flitsDue, now), dueIn(datapath.creditsDue, now)];
  const forwarding = flowTable().state("forwarding");
  const byLane = new Map();
  for (let lane = 0; lane < datapath.lanes; lane++) {
    const queue = datapath.queue(lane);
    const lengths = queue.map((packet) => data[packet + Packet.Flits]);
    const gone = queue.length > 0 ? lengths[0] - left[lane] : 0;
    // A scheduler's queue is between the switch and the link, and only the sender can say what it has put there.
    const unsent = holder[lane] === NO_LANE ? 0 : left[holder[lane]];
    const isInjection = datapath.graph.inputPeer[datapath.link[lane]] < 0;
    const queued =
      options.egress && !isInjection
        ? sum(lengths, Number) - unsent - gone - flits[lane] - flitsDue(lane)
        : 0;
    const onWay = flitsDue(lane) + queued;
    // A terminal takes each flit as it comes, so the flit's credit is booked as the flit sets out.
    const taken = lane < datapath.firstEjection ? flits[lane] + onWay : queued;
    const account = { lane, credits: credits[lane], taken, returning: creditsDue(lane), queued };
    check(
      queued >= 0 && credits[lane] + taken + account.returning === options.bufferFlits,
      "credits, flits and what is in flight must add up to the depth",
      account,
    );
    let [here, coming] = [gone + flits[lane], onWay];
    const stays = queue.map((packet, at) => {
      const come = Math.min(here, lengths[at]);
      const onLink = Math.min(coming, lengths[at] - come);
      [here, coming] = [here - come, coming - onLink];
      return { packet, lane, flits: lengths[at], left: at === 0 ? gone : 0, come, onLink };
    });
    check(here + coming === 0, "every flit must be some packet's", { lane, here, coming });
    if (stays.length > 0) byLane.set(lane, stays);
  }
  for (const [lane, [stay]] of byLane) {
    if (state[lane] !== forwarding) continue;
    stay.next = byLane.get(target[lane])?.at(-1);
    check(
      holder[target[lane]] === lane && stay.next?.packet === front[lane],
      "a packet must have the lane that it is sent to alone",
      { lane, target: target[lane] },
    );
  }
  return [...byLane.values()].flat();
}

/** It has no credits: a lane counts the slots that are `used`. */
function slottedStays(lanes, now) {
  const { used, target, state, options, kind, depths, delays, link } = lanes;
  const { data } = lanes.entries;
  const flitsDue = dueIn(lanes.flitsDue, now);
  const isFlitByFlit =
    ["input", "latch", "parking", "central"].includes(options.queues) &&
    options.switching === "wormhole" &&
    options.flowControl === "back-pressure";
  const byEntry = new Map(
    lanes.entries.inUse().map((entry) => [
      entry,
      {
        packet: data[entry + Entry.Packet],
        lane: data[entry + Entry.Lane],
        flits: data[entry + Entry.Flits],
        left: data[entry + Entry.Sent],
        come: data[entry + Entry.Arrived],
        onLink: flitsDue(entry),
      },
    ]),
  );
  let placed = 0;
  for (let lane = 0; lane < lanes.count; lane++) {
    const stays = lanes.queue(lane).map((entry) => byEntry.get(entry));
    placed += stays.length;
    const taken = sum(stays, (s) => (isFlitByFlit ? s.come + s.onLink : s.flits) - s.left);
    const account = { lane, used: used[lane], taken, stays };
    check(used[lane] === taken, "the slots in use must be those of the lane's flits", account);
    const room = depths[link[lane]] + delays[link[lane]] + Number(options.queues === "latch");
    const isBounded =
      ["input", "latch", "central"].includes(options.queues) && !lanes.isInner(lane);
    check(!isBounded || taken <= room, "a queue must keep to its depth", account);
    if (kind.side === "input" && kind.countsPackets && lane < lanes.firstEjection)
      check(
        sum(stays, (stay) => +(stay.left === 0)) <= (options.bufferPackets ?? 1),
        "a queue must keep to its number of packets",
        account,
      );
    check(
      stays.every((stay, at) => stay.lane === lane && (at === 0 || stay.left === 0)),
      "only a lane's front packet may leave it",
      account,
    );
    if (state[lane] === flowTable().state("forwarding")) stays[0].next = byEntry.get(target[lane]);
  }
  const all = [...byEntry.values()];
  const beingDropped = sum(all, ({ lane }) => +(lane === NO_LANE));
  check(placed + beingDropped === all.length, "every entry must be in a lane", { placed });
  return all;
}

/** Of one packet. Gives its stays from the tail's to the head's. */
function wormOf(stays) {
  const worm = [stays.find((stay) => !stays.some(({ next }) => next === stay))];
  while (worm.at(-1).next) worm.push(worm.at(-1).next);
  check(worm.length === stays.length, "a packet must be in one piece", stays);
  for (const { packet, flits, left, come, onLink, next } of worm) {
    check(
      0 <= left && left <= come && come + onLink <= flits,
      "no flit may leave a lane before it has come",
      worm[0],
    );
    check(
      !next || (next.packet === packet && left === next.come + next.onLink),
      "the flits that have left a lane must be those that the next has, or is about to",
      worm[0],
    );
  }
  return worm;
}

export class Ledger {
  /** What has left the network, in order. */
  readonly fates = [];
  private readonly ids = new Set();
  private readonly flitsDelivered = new Map();
  private worms = new Map();

  constructor({ arena, plan }) {
    // A core keeps its lanes to itself, but they call these as they are built.
    const [{ list }, { newList }] = [Datapath.prototype, Lanes.prototype];
    const note = (lanes) => (this.lanes = lanes);
    const noting = (method) =>
      function (size) {
        note(this);
        return method.call(this, size);
      };
    [Datapath.prototype.list, Lanes.prototype.newList] = [list, newList].map(noting);
    try {
      const left = (network, packet, isDropped) => this.left(network, packet, isDropped);
      this.simulation = new Simulation(arena, plan, { observer: { left } });
    } finally {
      [Datapath.prototype.list, Lanes.prototype.newList] = [list, newList];
    }
  }

  /** Throws if a law is broken. */
  audit() {
    const { network, cycle } = this.simulation;
    const stays = (this.lanes instanceof Datapath ? pipelinedStays : slottedStays)(
      this.lanes,
      cycle,
    );
    const byPacket = new Map();
    for (const stay of stays)
      byPacket.set(stay.packet, [...(byPacket.get(stay.packet) ?? []), stay]);
    this.checkOrder(byPacket);
    this.checkPackets(network, byPacket, cycle);
    this.checkArrivals(network, stays);
  }

  private left({ packets: { data }, cycleUnderWay }, packet, isDropped) {
    const [id, to, flits] = [Packet.Id, Packet.Destination, Packet.Flits].map(
      (field) => data[packet + field],
    );
    check(!this.ids.has(id), "no packet may leave twice", { id });
    this.ids.add(id);
    this.fates.push({ id, cycle: cycleUnderWay, isDropped });
    if (!isDropped) this.flitsDelivered.set(to, (this.flitsDelivered.get(to) ?? 0) + flits);
  }

  /** A stay is known from one cycle to the next by the packet's attempt and its hop. */
  private checkOrder(byPacket) {
    const { data } = this.simulation.network.packets;
    const worms = new Map();
    for (const [packet, stays] of byPacket) {
      const worm = wormOf(stays);
      const attempt = `${data[packet + Packet.Id]} ${data[packet + Packet.Retries]}`;
      const hops = data[packet + Packet.Hops];
      const earlier = this.worms.get(attempt);
      // A packet that has made more hops may have come round to the same lane.
      if (earlier?.hops === hops && earlier.worm.at(-1).lane === worm.at(-1).lane)
        worm.toReversed().forEach(({ lane, left, come }, back) => {
          const old = earlier.worm.at(-1 - back);
          check(old?.lane === lane && old.left <= left && old.come <= come, "no flit may go back", {
            before: earlier.worm[0],
            after: worm[0],
          });
        });
      worms.set(attempt, { worm, hops });
    }
    this.worms = worms;
  }

  private checkPackets(network, byPacket, cycle) {
    const { core, graph, packets, terminals } = network;
    const offered = [...graph.injections].flatMap(core.inspector.offered);
    const found = [...byPacket.keys(), ...offered, ...(terminals.retries?.held(cycle) ?? [])];
    // A header that faults ends the run, with its packet still in the terminal's hand.
    if (!network.tally.fault)
      check(
        String(found.sort((a, b) => a - b)) === String(packets.inUse()),
        "every packet must be in one place",
        { found, inUse: packets.inUse() },
      );
    const counts = network.packetCounts();
    const { created, delivered, dropped, inFlight } = counts;
    check(
      created === delivered + dropped + inFlight &&
        delivered + dropped === this.fates.length &&
        dropped === sum(this.fates, ({ isDropped }) => +isDropped),
      "created must be delivered, dropped and in flight",
      counts,
    );
  }

  /** Each terminal's links have carried the flits of its own packets, and no others. */
  private checkArrivals({ core, graph, packets, misrouted, settings }, stays) {
    // Misrouted packets land anywhere, and a queue that drops refuses a packet that has begun to cross.
    if (misrouted || (settings.flowControl ?? "back-pressure") !== "back-pressure") return;
    const { firstEjection, firstSink = Infinity } = this.lanes;
    const unexplained = new Array(graph.terminals).fill(0);
    graph.outputPeer.forEach((peer, output) => {
      if (terminalPeer(peer) >= 0) unexplained[terminalPeer(peer)] += core.flitsSent[output];
    });
    for (const [terminal, flits] of this.flitsDelivered) unexplained[terminal] -= flits;
    const onLinks = unexplained.map(() => 0);
    for (const { lane, packet, come, onLink } of stays) {
      if (lane < firstEjection || lane >= firstSink) continue;
      unexplained[packets.data[packet + Packet.Destination]] -= come;
      onLinks[packets.data[packet + Packet.Destination]] += onLink;
    }
    // A failed output still counts what it sends nowhere.
    const mayLose = settings.outages !== undefined;
    check(
      unexplained.every((flits, at) => flits >= 0 && (mayLose || flits <= onLinks[at])),
      "a terminal must be sent the flits of its packets",
      { unexplained, onLinks },
    );
  }
}
