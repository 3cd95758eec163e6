import type { Path } from "../engine/numbers.js";
import { element } from "./dom.js";

export type Control = HTMLInputElement | HTMLSelectElement;

/** A labelled control, which knows its path so that a fault can be shown beside it. */
export function field(label: string, control: Control, path: Path, note?: string): HTMLElement {
  control.name = path.join(".");
  const help = note ? [element("p", { className: "note" }, note)] : [];
  return element("div", {}, element("label", {}, label, control), ...help);
}

export function numberInput(value?: number): HTMLInputElement {
  return element("input", { type: "number", step: "any", defaultValue: `${value ?? ""}` });
}

export function fieldGrid(fields: HTMLElement[], className = "fields"): HTMLElement {
  return element("div", { className }, ...fields);
}

export function folded(summary: string, ...content: HTMLElement[]): HTMLElement {
  return element("details", {}, element("summary", {}, summary), ...content);
}
