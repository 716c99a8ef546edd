import {
  BRANCH_MASKS,
  type Code,
  type Instruction,
  classOf,
  decode,
  portOf,
} from "../../isa/index.js";
import { hex } from "../../support/index.js";
import { registerNumber } from "../syntax/tree.js";

export interface Naming {
  register(number: number): string;
  address(address: number): string;
  channel(channel: number): string;
}

/** An instruction as source text. */
export function instructionText({ type, operands, indirect }: Instruction, naming: Naming): string {
  const spelling =
    type.mnemonic === "BC"
      ? [...BRANCH_MASKS].find(([, mask]) => mask === operands[0])?.[0]
      : undefined;
  const texts = operands.map((operand, at) => {
    const kind = type.operands[at];
    if (indirect || kind === "read" || kind === "write") return naming.register(operand);
    if (kind === "mask") return `B'${operand.toString(2).padStart(4, "0")}'`;
    if (kind === "channel") return naming.channel(operand);
    return kind === "address" || kind === "resume" ? naming.address(operand) : `R${operand}`;
  });
  return `${(spelling ?? type.mnemonic).padEnd(4)} ${texts.slice(spelling ? 1 : 0).join(", ")}`.trimEnd();
}

/** A word as an instruction, or as a `.word` if it is none. */
export function decodedText(word: number, naming: Naming): string {
  const instruction = decode(word);
  return instruction ? instructionText(instruction, naming) : wordText(word);
}

export function wordText(word: number): string {
  return `.word 0x${hex(word, 8)}`;
}

export function channelText(channel: number): string {
  return channel < 0x1000 ? String(channel) : `channel(${portOf(channel)}, ${classOf(channel)})`;
}

/** A label for each of `addresses` that is in the code: the source's where that can be written again. */
export function labelsFor(
  { labels, words }: Pick<Code, "labels" | "words">,
  addresses: Iterable<number>,
  taken: Set<string>,
): Map<number, string> {
  const written = new Map(labels.toReversed().map(({ name, address }) => [address, name]));
  const chosen = new Map<number, string>();
  for (const address of [...new Set(addresses)].sort((a, b) => a - b)) {
    if (address >= words.length) continue;
    const plain = (written.get(address) ?? "").replace(/\[(\d+)\]/g, "_$1");
    let name =
      /^[A-Za-z_]\w*$/.test(plain) && registerNumber(plain) === undefined && !taken.has(plain)
        ? plain
        : `L${address}`;
    while (taken.has(name)) name += "_";
    taken.add(name);
    chosen.set(address, name);
  }
  return chosen;
}
