/**
 * One dilated router on a bench. Router 0 has the terminals, and as many links to router 1, which sends each packet
 * straight back. So a packet contends only when it first asks for a link.
 */
import type { ExperimentInput } from "../../experiments/index.js";

/** `headers` declares `address`, a link's port, and `dilation`, a power of two. */
export function loneRouter(ports: number, headers: readonly string[]): ExperimentInput {
  const source = [
    "; Ask for any link in the aligned group of this dilation round the address.",
    ".extension adaptive",
    ...headers,
    ".header exit = terminals + dest",
    ".reg    step, port",
    "",
    "        CMP  #router, #0",
    "        BEQ  bench",
    "        OUT  inport",
    "bench:  CMP  #inport, #terminals",
    "        BGE  ask",
    "        OUT  exit",
    "ask:    MOV  step, #0",
    "next:   XOR  address, step, port",
    "        ADD  step, #1, step",
    "        CMP  step, dilation",
    "        BGE  last",
    "        ALT  port",
    "        B    next",
    "last:   OUT  port",
    "",
  ].join("\n");
  return {
    network: {
      name: `router-of-${ports}`,
      routers: [
        { name: 0, terminals: ports },
        { name: 1, terminals: 0 },
      ],
      links: Array.from({ length: ports }, () => [0, 1] as const),
    },
    program: { name: "request.rasm", source },
    queues: "circuit",
    flowControl: "drop",
  };
}
