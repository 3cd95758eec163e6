export { createStream } from "./stream.js";
export type { Stream } from "./stream.js";
