/** The models that follow the firmware's flows, and so suit any network and traffic. */
import { Flows } from "./flows.js";
import type { Model } from "./model.js";
import { QueueNetwork } from "./queue-network.js";
import { KAROL, SHIN, nothingFailed, outputDepths, plainSwitches, unmet } from "./requirements.js";

/** A queue of this many is seldom full below a load of 0.9. */
const DEEP = 32;

const INDEPENDENT =
  "Each input brings a packet independently of other inputs and of other cycles. Queues send packets in runs, so with buffers the real loss and latency are usually higher, most of all near saturation.";
const CHOICES =
  "Queue lengths steer no packet: selection by credits counts as random, and each outcome of a comparison with OCC as equally likely.";

export const outputQueueModel: Model = {
  name: "output-queue",
  summary: "A queue that drops at each output, along the firmware's routes",
  source: SHIN,
  assumptions: [
    INDEPENDENT,
    "Where the links into a router come from one choice, they are busy together. It then overstates throughput: by 12% at full load on an unbuffered rzeta:n=6.",
    "Packets that meet are taken in random order. One that is refused arrives afresh at its next candidate.",
    CHOICES,
    "A retry is as likely to get through as a first try, which is hopeful near saturation.",
  ],
  fit(subject) {
    const { queues, flowControl, sourceQueue, outages, matching = "rounds" } = subject.settings;
    const { retryLimit = 0, retryDelay = 0, retrySpread = 0 } = subject.settings;
    const isRetried = flowControl === "retry";
    const atOutputs = queues === "output" || queues === "none";
    const need = unmet(
      [atOutputs, "--queues output or none"],
      [!atOutputs || flowControl !== "back-pressure", "--flow-control drop or retry"],
      [!isRetried || sourceQueue !== "discard", "--source-queue unbounded"],
      [!isRetried || !outages, "--flow-control drop, as there are faults"],
      [matching === "rounds", "--matching rounds"],
      ...plainSwitches(subject),
    );
    const flows = need ?? Flows.of(subject);
    if (typeof flows === "string") return flows;
    const retries = isRetried
      ? { limit: retryLimit, cycles: retryDelay + retrySpread / 2 }
      : undefined;
    const network = new QueueNetwork(subject, flows, outputDepths(subject), retries);
    return (load) => network.estimate(load);
  },
};

export const losslessModel: Model = {
  name: "lossless-output-queue",
  summary: "A queue with no bound at each output, along the firmware's routes",
  source: KAROL,
  assumptions: [
    `No queue ever fills. One of ${DEEP} flits seldom does until its output is 90% busy.`,
    INDEPENDENT,
    CHOICES,
    "Past the load that keeps some output always busy, no more is accepted, as under back-pressure.",
  ],
  fit(subject) {
    const isAtOutputs = subject.settings.queues === "output";
    const depths = isAtOutputs ? outputDepths(subject) : new Float64Array(1);
    const need = unmet(
      [isAtOutputs, "--queues output"],
      [depths.every((depth) => depth >= DEEP), `--buffer-flits ${DEEP} or more`],
      nothingFailed(subject),
      ...plainSwitches(subject),
    );
    const flows = need ?? Flows.of(subject);
    if (typeof flows === "string") return flows;
    const network = new QueueNetwork(subject, flows, depths.fill(Infinity));
    const { capacity } = network;
    return (load) =>
      load <= capacity * (1 + 1e-9)
        ? network.estimate(load)
        : { acceptedLoad: capacity, meanLatency: null, droppedFraction: 0 };
  },
};
