import { createHash } from "node:crypto";

/** The first half of a text's SHA-256, in hexadecimal. Saved files are named and marked by it, so it must not change. */
export function digest(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 32);
}
