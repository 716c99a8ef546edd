/**
 * The packet that has lost most contests at this router wins, and the lowest input of those that tie. See Hanawa, Zhu,
 * Kamei and Amano, "MIN with Multiple-dimensional Structure".
 *
 * No arbiter is told of losers. A packet has lost if what it last asked for has since been granted to another, which is
 * found out when it next asks. So asking twice in one contest changes nothing.
 */
import type { Arbiter, ArbiterContext } from "./arbiter.js";

const NOTHING = -1;

export function ageing({ arena, requesters, resources, packetOf }: ArbiterContext): Arbiter {
  const grants = arena.ints(resources);
  /** By requester: whose losses these are, what it last asked for, and that resource's grants at the time. */
  const [packet, losses, asked, grantsThen] = [0, 1, 2, 3].map(() => arena.ints(requesters));
  asked.fill(NOTHING);
  return {
    rank(requester, resource) {
      const last = asked[requester];
      if (last === NOTHING || packet[requester] !== packetOf(requester)) losses[requester] = 0;
      else if (grants[last] !== grantsThen[requester]) losses[requester]++;
      packet[requester] = packetOf(requester);
      asked[requester] = resource;
      grantsThen[requester] = grants[resource];
      return -losses[requester];
    },
    granted(requester, resource) {
      grants[resource]++;
      asked[requester] = NOTHING;
    },
  };
}
