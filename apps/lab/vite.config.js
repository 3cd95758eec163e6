import { defineConfig } from "vite";

export default defineConfig({
  // Relative addresses let the same files be served at any path, as the docs site does.
  base: "./",
  worker: { format: "es" },
  build: {
    target: "es2023",
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    license: { fileName: "licenses.txt" },
  },
});
