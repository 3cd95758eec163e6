import type { Parameter, Settings } from "@haulwise/planner";
import { byId, element, inWords } from "./dom.js";
import { field, fieldGrid, folded, numberInput, type Control } from "./fields.js";

const FIRST_SHOWN = new Map([
  ["method", "Method"],
  ["timeLimit", "Time limit (s)"],
  ["gap", "Gap (fraction)"],
]);

function controlFor({ type, choices, default: fallback }: Parameter): Control {
  if (choices) {
    const options = choices.map((choice) => new Option(String(choice)));
    return element("select", {}, new Option("default", ""), ...options);
  }
  if (type === "boolean") return element("input", { type: "checkbox" });
  const input = type === "number" ? numberInput() : element("input", { type: "text" });
  return Object.assign(input, { placeholder: String(fallback ?? "default") });
}

/** Undefined for a setting left alone. What is no number is passed on, for the planner to refuse. */
function valueOf(control: Control): unknown {
  if (control.type === "checkbox") return control.checked || undefined;
  if (control.validity.badInput) return null;
  if (control.value === "") return undefined;
  return control.type === "number" ? control.valueAsNumber : control.value;
}

/** Shows the settings of a solve, and gives the way to read those that the user has set. */
export function showSettings(parameters: Parameter[]): () => Settings {
  const entries = parameters.map((parameter) => ({ ...parameter, control: controlFor(parameter) }));
  const first = entries
    .filter(({ name }) => FIRST_SHOWN.has(name))
    .map(({ name, control, description }) =>
      field(FIRST_SHOWN.get(name)!, Object.assign(control, { title: description }), [name]),
    );
  const others = entries
    .filter(({ name }) => !FIRST_SHOWN.has(name))
    .map(({ name, control, description }) => field(inWords(name), control, [name], description));
  byId("settings").replaceChildren(
    fieldGrid(first),
    folded("More settings", fieldGrid(others, "fields described")),
  );

  return () =>
    Object.fromEntries(
      entries
        .map(({ name, control }) => [name, valueOf(control)])
        .filter(([, value]) => value !== undefined),
    );
}
