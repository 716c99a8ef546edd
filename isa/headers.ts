import { termsOf } from "./expression.js";
import type { Image } from "./image.js";

/** Whether any header uses one of these names of the network's. */
export function headersRead({ headers }: Image, ...facts: string[]): boolean {
  return headers.some(({ value }) =>
    termsOf(value).some(({ kind, name }) => kind === "fact" && facts.includes(name)),
  );
}
