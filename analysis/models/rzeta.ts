/**
 * Chung's recurrence for the unbuffered RZETA network. It is the paper's equations (3) to (14) in a compact form,
 * with two misprints mended: the second term of (3), and a factor that the first term of (9) lacks.
 */
import { BY_MNEMONIC, listPrograms } from "../../isa/index.js";
import type { Model } from "./model.js";
import { lackedSettings } from "./requirements.js";

const isAlt = (word: number): boolean => word >>> 24 === BY_MNEMONIC.ALT.opcode;

/** Packets delivered to each terminal in a cycle, of 2^n terminals. */
export function rzetaThroughput(n: number, load: number): number {
  // The chances that a regular link, and that an alternate, is busy.
  let [regular, alternate] = [load / 2, 0];
  for (let stage = 1; stage < n; stage++) {
    const [r, a] = [1 - regular / 2, 1 - alternate / 2];
    const none = r ** 2 * a ** 2;
    const one = regular * r * a ** 2 + alternate * a * r ** 2;
    [regular, alternate] = [1 - none, 1 - none - one];
  }
  return 1 - (1 - regular) ** 2 * (1 - alternate) ** 2;
}

export const rzetaModel: Model = {
  name: "rzeta",
  summary: "Chung's recurrence for the unbuffered RZETA network",
  source:
    'Chung, "Design and Performance Analysis of Fault Tolerant Multistage Interconnection Network with Destination Tag Algorithm"',
  assumptions: [
    "Of the packets that want one direction, one takes the regular link, another the alternate, and the rest are dropped.",
    "A switch's four inputs are independent. They are not, as an alternate is busy only when its regular link is, so the estimate is too high: by about 0.07 at full load, where it passes even a crossbar's.",
  ],
  fit({ topology: { id, params }, image, settings, traffic: { pattern = "uniform" } }) {
    if (id !== "rzeta" || !params.alternates) return "it needs rzeta, with its alternates";
    const lacked = lackedSettings(settings, {
      queues: "none",
      flowControl: "drop",
      packetFlits: 1,
      selection: "first",
    });
    if (lacked) return lacked;
    if (pattern !== "uniform") return "it needs --traffic uniform";
    if (settings.sharedBus === "all") return "it needs routers that are not buses";
    if (!listPrograms(image).every(({ words }) => words.some(isAlt)))
      return "it needs firmware that offers the alternate links";
    const { linkLatency, routingDelay } = settings;
    const meanLatency = params.n * linkLatency + 1 + (params.n + 1) * Number(routingDelay);
    return (load) => {
      const acceptedLoad = rzetaThroughput(params.n, load);
      return { acceptedLoad, meanLatency, droppedFraction: load > 0 ? 1 - acceptedLoad / load : 0 };
    };
  },
};
