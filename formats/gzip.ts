/** Expands gzip with pako, a port of zlib, which verifies each member's checksum and length. */
import { ZStream, Z_BUF_ERROR, Z_STREAM_END, zlibInflate, zlibInflateInit2 } from "pako";
import { PlacedError } from "./data-file.js";

/** zlib's code for the largest window, with a gzip header. */
const GZIP_WINDOW = 16 + 15;

/** As with gzip itself, a file may have several members, and zeros after them. */
export function* gunzip(path: string, pieces: Iterable<Uint8Array>): Generator<Uint8Array> {
  const damaged = (reason: string): Error =>
    new PlacedError(`${path}: its gzip data is damaged or cut short (${reason}); copy it again`);
  const [stream, output] = [new ZStream(), new Uint8Array(2 ** 14)];
  let status: number = Z_STREAM_END;
  for (const piece of pieces) {
    Object.assign(stream, { input: piece, next_in: 0, avail_in: piece.length });
    do {
      if (status === Z_STREAM_END) {
        while (piece[stream.next_in] === 0) stream.avail_in = piece.length - ++stream.next_in;
        if (stream.avail_in === 0) break;
        zlibInflateInit2(stream, GZIP_WINDOW);
      }
      Object.assign(stream, { output, next_out: 0, avail_out: output.length });
      status = zlibInflate(stream, 0);
      if (status < 0 && status !== Z_BUF_ERROR)
        throw damaged(stream.msg.replace("incorrect data check", "the checksum fails"));
      yield output.subarray(0, stream.next_out);
    } while (stream.avail_in > 0 || stream.avail_out === 0);
  }
  if (status !== Z_STREAM_END) throw damaged("it ends before its checksum");
}
