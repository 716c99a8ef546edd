import { type Instruction, decode, registerWritten } from "./encoding.js";
import { listTerms } from "./expression.js";
import { type Image, listPrograms } from "./image.js";

/** Whether any header uses one of these names of the network's. */
export function headersRead({ headers }: Image, ...facts: string[]): boolean {
  return headers.some(({ value }) =>
    listTerms(value).some(({ kind, name }) => kind === "fact" && facts.includes(name)),
  );
}

/** Whether an instruction can write a header register. The answer to a `MSG` can write any. */
export function changesHeader(image: Image): boolean {
  const changes = (instruction: Instruction | undefined): boolean => {
    const register = registerWritten(instruction) ?? 0;
    return (
      instruction?.type.mnemonic === "MSG" || (register >= 1 && register <= image.headers.length)
    );
  };
  return listPrograms(image).some(({ words }) => words.map(decode).some(changes));
}
