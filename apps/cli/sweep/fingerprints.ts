/** Hashes of the files that a sweep's results depend on, and that its points read again as they run. */
import { createHash } from "node:crypto";
import { statSync } from "node:fs";
import { SweepStopped } from "../../../experiments/index.js";
import { readPiece } from "../host/files.js";

function readStamp(path: string): string {
  const { size, mtimeMs } = statSync(path, { throwIfNoEntry: false }) ?? {};
  return `${size} ${mtimeMs}`;
}

export class Fingerprints {
  private readonly known = new Map<string, { stamp: string; hash: string }>();

  /** The hash of the file as it was when first asked for. */
  of(path: string): string {
    const known = this.known.get(path);
    if (known) return known.hash;
    const stamp = readStamp(path);
    const hash = createHash("sha256");
    for (let at = 0, piece; (piece = readPiece(path, at)).length > 0; at += piece.length)
      hash.update(piece);
    const digest = hash.digest("hex");
    this.known.set(path, { stamp, hash: digest });
    return digest;
  }

  checkUnchanged(): void {
    for (const [path, { stamp }] of this.known)
      if (readStamp(path) !== stamp)
        throw new SweepStopped(`${path} changed while the sweep ran; run the same command again`);
  }
}
