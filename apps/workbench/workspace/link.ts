/**
 * Work as the fragment of a link, which a browser sends to no server: `v1.`, and then its stored form as JSON,
 * gzipped, in base64url. The checksum of gzip shows up a link that has been cut short or changed.
 */
import { InputError, LIMITS } from "../../../support/index.js";
import { type Workspace, checkWorkspace, stored } from "./workspace.js";

const VERSION = 1;
const MOST_BYTES = 2 * LIMITS.sourceBytes;
const DAMAGED = "it is damaged, or was cut short when it was copied";

export async function encodeFragment(work: Workspace): Promise<string> {
  const json = new Blob([JSON.stringify(stored(work))]);
  const packed = new Response(json.stream().pipeThrough(new CompressionStream("gzip")));
  const bytes = new Uint8Array(await packed.arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `v${VERSION}.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

async function unpacked(base64url: string): Promise<unknown> {
  const binary = atob(base64url.replaceAll("-", "+").replaceAll("_", "/"));
  let size = 0;
  const limited = new TransformStream<Uint8Array, Uint8Array>({
    transform(piece, stream) {
      if ((size += piece.length) <= MOST_BYTES) stream.enqueue(piece);
      else stream.error(new Error("too large"));
    },
  });
  const stream = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))])
    .stream()
    .pipeThrough(new DecompressionStream("gzip"))
    .pipeThrough(limited);
  try {
    return await new Response(stream).json();
  } catch (error) {
    if (size <= MOST_BYTES) throw error;
    throw new InputError(`it holds more than the limit of ${MOST_BYTES / 2 ** 20} MiB`);
  }
}

export async function parseFragment(fragment: string): Promise<Workspace> {
  // A mail program may wrap a link, and a sentence may end just after it.
  const plain = fragment.replace(/%(?:20|0A|0D)|\s/gi, "").replace(/[.,;:!?)\]>]+$/, "");
  const [, version, body] = /^v(\d+)\.(.*)$/.exec(plain) ?? [];
  if (Number(version) > VERSION) throw new InputError("it is from a later version of Flitwork");
  if (Number(version) !== VERSION) throw new InputError(DAMAGED);
  return checkWorkspace(
    await unpacked(body).catch((error: unknown) => {
      throw error instanceof InputError ? error : new InputError(DAMAGED);
    }),
  );
}
