import { readdirSync, readFileSync } from "node:fs";
import { createServer, type Server } from "node:http";
import { extname, join } from "node:path";

const TYPES = new Map([
  [".html", "text/html; charset=utf-8"],
  [".js", "text/javascript; charset=utf-8"],
  [".css", "text/css; charset=utf-8"],
  [".wasm", "application/wasm"],
]);

/** Every plain file under a folder, by its address. Links are left out, as they may lead outside. */
function filesUnder(folder: string, address: string): [string, Buffer][] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry): [string, Buffer][] => {
    const path = join(folder, entry.name);
    const own = `${address}/${encodeURI(entry.name)}`;
    if (entry.isDirectory()) return filesUnder(path, own);
    return entry.isFile() ? [[own, readFileSync(path)]] : [];
  });
}

/** Serves a folder from memory. A request only ever picks from that list, and never names a path. */
export function staticServer(folder: string): Server {
  const files = new Map(filesUnder(folder, ""));
  return createServer(({ method, url = "/" }, response) => {
    const address = url.split("?")[0].replace(/\/$/, "/index.html");
    const content = files.get(address);
    if (method !== "GET" && method !== "HEAD")
      response.writeHead(405, { allow: "GET, HEAD" }).end();
    else if (!content) response.writeHead(404).end("Not found");
    else {
      const type = TYPES.get(extname(address)) ?? "text/plain; charset=utf-8";
      response.writeHead(200, { "content-type": type, "x-content-type-options": "nosniff" });
      response.end(content);
    }
  });
}
