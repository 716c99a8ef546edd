import { decode, registerWritten } from "./encoding.js";
import { listTerms } from "./expression.js";
import { type Image, listPrograms } from "./image.js";

/** Whether any header uses one of these names of the network's. */
export function headersRead({ headers }: Image, ...facts: string[]): boolean {
  return headers.some(({ value }) =>
    listTerms(value).some(({ kind, name }) => kind === "fact" && facts.includes(name)),
  );
}

/** The places of the header registers that an instruction can write. The answer to a `MSG` can write any. */
export function headersWritten(image: Image): number[] {
  const code = listPrograms(image).flatMap(({ words }) => words.map(decode));
  const written = new Set(code.map(registerWritten));
  const sendsMessages = code.some((instruction) => instruction?.type.mnemonic === "MSG");
  return [...image.headers.keys()].filter((at) => sendsMessages || written.has(at + 1));
}

export function changesHeader(image: Image): boolean {
  return headersWritten(image).length > 0;
}
