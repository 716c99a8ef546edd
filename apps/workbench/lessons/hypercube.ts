import { currentProof } from "../state/analysis.js";
import { debugPacket } from "../state/player.js";
import { view } from "../state/session.js";
import { type Lesson, isProven, typing } from "./lesson.js";

const SOURCE = `; Figure 8 of Park, Vassiliadis and Delgado-Frias,
; "Flexible oblivious router architecture", with
; its bits and ports counted from 0, not 1.
.topology hypercube
.header tag = src ^ dest    ; R1
C1 = 0
C2 = 1

           CMP  R1, C1
           BC   B'1000', processor
           PLO  R1, R2
           SHL  C2, R2, R3
           XOR  R3, R1, R1
           OUT  R2
processor: OUT  local
`;

export const hypercube: Lesson = {
  title: "The paper's hypercube",
  summary: "Route by a tag that changes on the way",
  start: {
    experiment: { network: "hypercube:n=3", program: { name: "figure-8.rasm", source: SOURCE } },
    pair: [0, 5],
  },
  steps: [
    {
      text: [
        "This is the example from the paper that describes this router. In a hypercube, port `i` leads to the router whose number differs in bit `i`.",
        "The header is a tag, with a 1 for each bit still to be flipped. From 0 to 5 it is 101 in binary, so the route crosses bits 2 and 0.",
      ],
    },
    {
      text: [
        "Send that packet, with the button below, and step with F7. `PLO` finds the tag's leading one, `SHL` makes a mask of it, and `XOR` clears it.",
        "Watch R1 go from 5 to 1. The header travels on as the program left it.",
      ],
      isDone: () =>
        view.value?.handler?.registers.some(({ name, value }) => name === "tag" && value === 1) ===
        true,
      action: ["Send the packet", () => debugPacket(0, 5)],
    },
    {
      text: [
        "What if the bit were never cleared? Put a `;` before the `XOR`, to make it a comment.",
        "The proof finds a packet that crosses the same dimension for ever, and draws its loop.",
      ],
      isDone: () => currentProof.value?.failures.some(({ kind }) => kind === "loop") === true,
      action: typing(SOURCE.replace(" XOR", ";XOR")),
    },
    {
      text: [
        "Take the `;` away again. Then raise `n`, above the network: the same seven instructions are proven for a cube of any size that you try.",
        "It cannot deadlock, because every packet crosses the dimensions in one order, from the highest down.",
      ],
      isDone: isProven,
      action: typing(SOURCE),
    },
  ],
};
