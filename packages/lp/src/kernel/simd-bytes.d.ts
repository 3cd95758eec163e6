/** `assembly/loops.ts`, compiled by the build. */
declare module "#simd" {
  export const base64: string;
}
