/** Serves a few files on loopback. They are held in memory, so no request ever names a path on the disk. */
import { type Server, createServer } from "node:http";
import { extname } from "node:path";

export type Site = ReadonlyMap<string, Uint8Array>;

export const LOOPBACK = "127.0.0.1";

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

function answer(method = "", file?: Uint8Array): [status: number, body: string | Uint8Array] {
  if (method !== "GET" && method !== "HEAD") return [405, "Only GET and HEAD are allowed.\n"];
  return file ? [200, file] : [404, "The workbench has no such file.\n"];
}

/** Rejects with the system's error if the port cannot be had. Port 0 is any that is free. */
export function serve(site: Site, port: number): Promise<Server> {
  const server = createServer(({ method, url = "/" }, response) => {
    const name = url.split("?")[0].slice(1) || "index.html";
    const [status, body] = answer(method, site.get(name));
    response.writeHead(status, {
      "Content-Type": `${(status === 200 && TYPES[extname(name)]) || "text/plain"}; charset=utf-8`,
      "Content-Length": body.length,
      "Cache-Control": "no-cache",
      "X-Content-Type-Options": "nosniff",
      Allow: "GET, HEAD",
    });
    response.end(body);
  });
  return new Promise((resolve, reject) =>
    server.once("error", reject).listen(port, LOOPBACK, () => resolve(server)),
  );
}
