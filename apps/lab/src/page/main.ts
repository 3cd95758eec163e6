import { byId } from "./dom.js";
import { Lab } from "./lab.js";

const FIRST_EXAMPLE = "procurement.yaml";

const lab = new Lab();
const example = byId<HTMLSelectElement>("example");
const picker = byId<HTMLInputElement>("files");

function openFiles(files?: FileList | null): void {
  if (!files?.length || picker.matches(":disabled")) return;
  example.value = "";
  lab.open([...files]);
  // Otherwise the same file, mended, could not be chosen again.
  picker.value = "";
}

example.addEventListener("change", () => lab.open(example.value));
picker.addEventListener("change", () => openFiles(picker.files));
document.addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
});
document.addEventListener("dragleave", () => document.body.classList.remove("dragging"));
document.addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dragging");
  openFiles(event.dataTransfer?.files);
});
byId("form").addEventListener("submit", (event) => {
  event.preventDefault();
  void lab.run("solve");
});
byId("compare").addEventListener("click", () => void lab.run("compare"));
byId("stop").addEventListener("click", ({ detail: clicks }) => {
  // The second half of a double click must not throw the plan away.
  if (clicks <= 1) lab.stop();
});

const names = await lab.examples();
example.append(...names.map((name) => new Option(name)));
example.value = lab.hasOrigin ? "" : FIRST_EXAMPLE;
if (example.value) lab.open(example.value);
