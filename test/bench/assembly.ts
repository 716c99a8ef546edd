import { assemble } from "../../dist/index.js";
import { flitwork, medians, scratchFile, verdict } from "./measure.js";

export function scaling() {
  const source = (blocks) => {
    const block = (at) =>
      `.equ v${at} = ${at} % 200\nl${at}: CMP dest, #v${at} ; compare\n BNE l${at + 1}\n OUT ${at % 4}\n`;
    return `${Array.from({ length: blocks }, (_, at) => block(at)).join("")}l${blocks}: OUT 4\n`;
  };
  const action = (text) => () => {
    const start = performance.now();
    if (!assemble(text).image) throw new Error("the benchmark's program does not assemble");
    return { seconds: (performance.now() - start) / 1000 };
  };
  const [small, large] = medians(7, [action(source(2000)), action(source(20_000))]);
  return [
    `8,000 lines: ${(1000 * small).toFixed(0)} ms; 80,000 lines: ${(1000 * large).toFixed(0)} ms`,
    `${(large / small).toFixed(1)}×: ${verdict(large <= 15 * small, "15×")}`,
  ];
}

export function bombs() {
  const doubling = (leaf) => {
    const macros = Array.from(
      { length: 40 },
      (_, at) => `.macro m${at + 1} x\n m${at} x\n m${at} x\n.endm\n`,
    );
    return `.macro m0 x\n${leaf}.endm\n${macros.join("")} m40 1\n OUT 0\n`;
  };
  const nested = (body) =>
    `.repeat a, 1000\n.repeat b, 1000\n.repeat c, 1000\n${body}.endr\n.endr\n.endr\n OUT 0\n`;
  const sources = {
    "Empty macros": doubling(""),
    "Macros of instructions": doubling(" OUT x\n"),
    "Macros of labels": doubling("p:\nq:\nr:\ns:\n"),
    "Macros of errors": doubling(" NOPE x\n"),
    "Repeats of arithmetic": nested(".equ x = a * b + c\n.equ y = x + x + x + x\n"),
    "Circular include": '.include "bomb.rasm"\n',
  };
  return Object.entries(sources).map(([name, text]) => {
    const [seconds] = medians(3, [
      () => flitwork(["asm", scratchFile("bomb.rasm", text)], { expect: 2 }),
    ]);
    return `${name}: refused in ${seconds.toFixed(2)} s: ${verdict(seconds < 1, "1 s")}`;
  });
}
