import { defineConfig } from "vite";
import { noticesFor } from "../../scripts/notices.js";

// Vite's own list of licences leaves out the workers' bundles, which hold most of the libraries.
const bundled = new Set();
const listModules = () => ({
  name: "list-modules",
  renderChunk: (_code, { moduleIds }) => void moduleIds.forEach((id) => bundled.add(id)),
});
const writeNotices = {
  name: "write-notices",
  generateBundle() {
    this.emitFile({ type: "asset", fileName: "licenses.txt", source: noticesFor([...bundled]) });
  },
};

export default defineConfig({
  // Relative addresses let the same files be served at any path, as the docs site does.
  base: "./",
  plugins: [listModules(), writeNotices],
  worker: { format: "es", plugins: () => [listModules()] },
  build: { target: "es2023", assetsInlineLimit: 0, reportCompressedSize: false },
});
