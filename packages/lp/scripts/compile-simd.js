// Compiles the kernel's SIMD loops into a module that holds their bytes, so that no file is fetched.
import { Buffer } from "node:buffer";
import { writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

const flags = "-O3 --runtime stub --enable simd --importMemory --noAssert".split(" ");
let binary;
const { error, stderr } = await asc.main(["assembly/loops.ts", "-o", "loops.wasm", ...flags], {
  writeFile: (_, contents) => void (binary = contents),
});
if (error) throw new Error(stderr.toString());
writeFileSync(
  "dist/simd.js",
  `export const base64 = "${Buffer.from(binary).toString("base64")}";\n`,
);
