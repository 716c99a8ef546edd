/**
 * The timing rules of docs/reference/pipelined-core.md, written the slow and obvious way: every flit is an object,
 * and every router is visited in every cycle. It routes X first on a 2D mesh, at the cost in
 * instructions of the bundled program, and uses separable allocators.
 */
const roundRobin = (items, keyOf, pointer) => {
  const sorted = items.toSorted((a, b) => keyOf(a) - keyOf(b));
  return sorted.find((item) => keyOf(item) >= pointer) ?? sorted[0];
};

export function referenceLatencies(
  { k, vcs, bufferFlits, switching, routingDelay, linkLatency, creditDelay, waitForTailCredit },
  packets,
) {
  const link = (latency) => ({
    pointer: 0,
    vcPointer: 0,
    outputPointer: 0,
    handlerFree: 0,
    latency,
    vcs: Array.from({ length: vcs }, (_, vc) => ({
      vc,
      buffer: [],
      credits: bufferFlits,
      held: false,
      state: "idle",
      pointer: 0,
      grantPointer: 0,
      freeAt: 0,
    })),
  });
  const routers = Array.from({ length: k * k }, () => ({
    inputs: [0, 1, 2, 3, 4].map((port) => link(port === 4 ? 1 : linkLatency)),
    ejection: link(1),
  }));
  const links = [
    ...routers.flatMap(({ inputs }) => inputs),
    ...routers.map(({ ejection }) => ejection),
  ];
  links.forEach((each, id) =>
    each.vcs.forEach((vc) => Object.assign(vc, { link: each, id: id * vcs + vc.vc })),
  );
  const beyond = (router, port) =>
    port === 4 ? routers[router].ejection : routers[router + [1, -1, k, -k][port]].inputs[port ^ 1];
  const decide = (router, to) => {
    const [dx, dy] = [(to % k) - (router % k), Math.floor(to / k) - Math.floor(router / k)];
    return dx > 0 ? [0, 3] : dx < 0 ? [1, 4] : dy > 0 ? [2, 6] : dy < 0 ? [3, 7] : [4, 7];
  };
  const needed = ({ flits }) =>
    waitForTailCredit ? bufferFlits : switching === "wormhole" ? 0 : flits;
  const senders = routers.map((_, at) => ({
    queue: packets.filter(({ source }) => source === at).sort((a, b) => a.cycle - b.cycle),
    flits: [],
    vc: vcs - 1,
  }));
  const events = new Map();
  const later = (cycle, action) => events.set(cycle, [...(events.get(cycle) ?? []), action]);
  const returnCredit = (now, vc) =>
    later(now + 1 + vc.link.latency + creditDelay, () => vc.credits++);
  const latencies = [];

  function inject(sender, input, now) {
    const [packet] = sender.queue;
    if (sender.flits.length === 0 && packet?.cycle <= now) {
      const free = input.vcs.filter(({ credits }) => credits >= Math.max(1, needed(packet)));
      if (free.length === 0) return;
      sender.vc = roundRobin(free, ({ vc }) => vc, sender.vc + 1).vc;
      sender.flits = Array.from({ length: sender.queue.shift().flits }, (_, at) => ({
        packet,
        isTail: at === packet.flits - 1,
      }));
    }
    const vc = input.vcs[sender.vc];
    if (sender.flits.length === 0 || vc.credits === 0) return;
    const flit = sender.flits.shift();
    vc.credits--;
    later(now + 2, () => vc.buffer.push({ ...flit, arrived: now + 2 }));
  }

  function startRouting(router, input, now) {
    const gathered = (vc) =>
      vc.buffer[switching === "store-and-forward" ? vc.buffer[0]?.packet.flits - 1 : 0];
    // Of two heads that are ready together, the one that was already in its buffer goes first.
    const ready = input.vcs
      .filter((vc) => vc.state === "idle" && gathered(vc))
      .sort((a, b) => gathered(a).arrived - gathered(b).arrived);
    for (const vc of ready) {
      const [port, instructions] = decide(router, vc.buffer[0].packet.destination);
      if (routingDelay === "firmware")
        input.handlerFree = Math.max(now, input.handlerFree) + instructions;
      Object.assign(vc, {
        state: "routed",
        port,
        from: routingDelay === "firmware" ? input.handlerFree : now + routingDelay,
      });
    }
  }

  function allocateVcs(router, now) {
    const bids = routers[router].inputs
      .flatMap((input) => input.vcs)
      .flatMap((vc) => {
        if (vc.state !== "routed" || vc.from > now) return [];
        const free = beyond(router, vc.port).vcs.filter(
          (other) =>
            !other.held && other.freeAt <= now && other.credits >= needed(vc.buffer[0].packet),
        );
        return free.length > 0
          ? [{ vc, wanted: roundRobin(free, ({ id }) => id, vc.pointer) }]
          : [];
      });
    for (const wanted of new Set(bids.map((bid) => bid.wanted))) {
      const { vc } = roundRobin(
        bids.filter((bid) => bid.wanted === wanted),
        (bid) => bid.vc.id,
        wanted.grantPointer,
      );
      Object.assign(vc, {
        state: "forwarding",
        target: wanted,
        from: now + 1,
        pointer: wanted.id + 1,
      });
      Object.assign(wanted, { held: true, grantPointer: vc.id + 1 });
    }
  }

  function allocateSwitch(router, now) {
    const picks = routers[router].inputs.flatMap((input, inport) => {
      const able = input.vcs.filter(
        (vc) =>
          vc.state === "forwarding" &&
          vc.from <= now &&
          vc.buffer.length > 0 &&
          vc.target.credits > 0,
      );
      const port = roundRobin(able, (vc) => vc.port, input.pointer)?.port;
      return able.length > 0
        ? [
            {
              inport,
              vc: roundRobin(
                able.filter((vc) => vc.port === port),
                ({ vc }) => vc,
                input.vcPointer,
              ),
            },
          ]
        : [];
    });
    for (const port of new Set(picks.map(({ vc }) => vc.port))) {
      const output = beyond(router, port);
      const { inport, vc } = roundRobin(
        picks.filter((pick) => pick.vc.port === port),
        (pick) => pick.inport,
        output.outputPointer,
      );
      const { target } = vc;
      const flit = vc.buffer.shift();
      const arrived = now + 2 + output.latency;
      output.outputPointer = inport + 1;
      Object.assign(vc.link, { pointer: port + 1, vcPointer: vc.vc + 1 });
      target.credits--;
      returnCredit(now, vc);
      if (port !== 4) later(arrived, () => target.buffer.push({ ...flit, arrived }));
      else returnCredit(arrived, target);
      if (!flit.isTail) continue;
      if (port === 4) latencies.push(arrived - flit.packet.cycle);
      vc.state = "idle";
      Object.assign(target, { held: false, freeAt: now + 1 });
    }
  }

  for (let now = 0; latencies.length < packets.length; now++) {
    for (const action of events.get(now) ?? []) action();
    routers.forEach(({ inputs }, router) => {
      inject(senders[router], inputs[4], now);
      for (const input of inputs) startRouting(router, input, now);
      allocateVcs(router, now);
      allocateSwitch(router, now);
    });
  }
  return latencies.sort((a, b) => a - b);
}
