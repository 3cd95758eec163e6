import { InputError } from "@haulwise/core";
import type { InputFile } from "@haulwise/planner";
import { Redis } from "ioredis";
import { note } from "../terminal.js";
import { VERSION } from "../version.js";
import { packFiles, unpackFiles } from "./packed-files.js";

/** Another version may give other results, so each has a queue of its own. */
export const QUEUE = `haulwise-${VERSION}`;
/** How long Redis keeps an instance or a result that no one collects. */
export const KEPT_SECONDS = 7 * 24 * 3600;

const CONNECT_MILLISECONDS = 4000;
const RETRY_MILLISECONDS = 500;

function parseAddress(address: string): URL {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  // An unescaped password spills into the other parts, so a faulty address is never repeated.
  const isPlain = url?.hostname && /^\/?\d*$/.test(url.pathname) && !url.search && !url.hash;
  if (url && isPlain && /^rediss?:$/.test(url.protocol) && !/%(?![0-9a-f]{2})/i.test(address))
    return url;
  throw new InputError({
    place: "queue",
    message:
      "must be like redis://HOST:6379 or redis://:PASSWORD@HOST:6379/0, with signs in the password percent-encoded.",
  });
}

function refusal(shown: string, cause: Error & { code?: string }): InputError {
  // Only the kind of failure is passed on: a server's reply may quote what it was sent.
  const message = /NOAUTH|WRONGPASS|AUTH/.test(cause.message)
    ? `Redis at ${shown} refused the password. Give it in the address or in HAULWISE_REDIS_PASSWORD.`
    : /DB index/.test(cause.message)
      ? `Redis at ${shown} has no database of that number.`
      : `Redis cannot be reached at ${shown} (${cause.code ?? "no answer"}). Check that it runs, and the address.`;
  return new InputError({ place: "queue", message });
}

/** A connection, and its address without the password. Once made, it outlasts any outage. */
export async function connect(address: string): Promise<{ redis: Redis; shown: string }> {
  const url = parseAddress(address);
  const shown = `${url.protocol}//${url.host}${url.pathname}`;
  const redis = new Redis({
    host: url.hostname.replace(/^\[|\]$/g, ""),
    port: Number(url.port || 6379),
    db: Number(url.pathname.slice(1)),
    username: decodeURIComponent(url.username) || undefined,
    password: decodeURIComponent(url.password) || process.env.HAULWISE_REDIS_PASSWORD,
    tls: url.protocol === "rediss:" ? {} : undefined,
    maxRetriesPerRequest: null,
    retryStrategy: () => RETRY_MILLISECONDS,
  });
  try {
    await new Promise((resolve, reject) => {
      redis.once("ready", resolve).on("error", reject);
      setTimeout(reject, CONNECT_MILLISECONDS, new Error("timed out")).unref();
    });
  } catch (cause) {
    redis.disconnect();
    throw refusal(shown, cause as Error);
  }
  let lost = false;
  redis.on("reconnecting", () => {
    if (!lost) note(`Lost Redis at ${shown}. Waiting for it to come back.`);
    lost = true;
  });
  redis.on("ready", () => {
    if (lost) note("Redis is back.");
    lost = false;
  });
  return { redis, shown };
}

function keyOf(fingerprint: string): string {
  return `${QUEUE}:instance:${fingerprint}`;
}

/** Puts an instance where workers find it: once, however many runs share it. */
export async function shareFiles(
  redis: Redis,
  fingerprint: string,
  files: readonly InputFile[],
): Promise<void> {
  if (await redis.expire(keyOf(fingerprint), KEPT_SECONDS)) return;
  await redis.set(keyOf(fingerprint), packFiles(files), "EX", KEPT_SECONDS);
}

export async function fetchFiles(redis: Redis, fingerprint: string): Promise<InputFile[]> {
  const packed = await redis.get(keyOf(fingerprint));
  if (packed === null) throw new Error("Its instance is no longer in Redis.");
  return unpackFiles(packed);
}
