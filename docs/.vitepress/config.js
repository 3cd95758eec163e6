import { cpSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { defineConfig } from "vitepress";
import { showFiles } from "./files.js";
import { sidebar } from "./sidebar.js";

export default defineConfig({
  title: "Haulwise",
  description: "Freight planning under uncertainty, with a proof of how near the best each plan is",
  base: process.env.DOCS_BASE ?? "/",
  head: [["link", { rel: "icon", href: "data:," }]],
  markdown: { math: true, config: showFiles },
  // The lab is not a page of Markdown: it is copied in below. Any other dead link fails the build.
  ignoreDeadLinks: ["/lab/index"],
  buildEnd({ root, outDir }) {
    cpSync(join(root, "../apps/lab/dist"), join(outDir, "lab"), { recursive: true });
    cpSync(join(root, "../examples"), join(outDir, "examples"), { recursive: true });
  },
  vite: { build: { chunkSizeWarningLimit: 2000, reportCompressedSize: false } },
  themeConfig: {
    nav: [
      { text: "Start", link: "/start" },
      { text: "Models", link: "/choosing" },
      { text: "Packages", link: "/reference/api/" },
      { text: "Reference", link: "/reference/commands" },
      { text: "Glossary", link: "/glossary" },
      { text: "Lab", link: "/lab/", target: "_self" },
    ],
    sidebar,
    search: {
      provider: "local",
      options: {
        miniSearch: {
          searchOptions: {
            // A typo is forgiven only in a longer word, or "gap" would find "map".
            fuzzy: (term) => (term.length > 4 ? 0.2 : false),
            // The API repeats each option in many tables, which would bury the page that explains it.
            boostDocument: (id) => (id.includes("/reference/api/") ? 0.3 : 1),
          },
        },
      },
    },
    outline: [2, 3],
  },
});
