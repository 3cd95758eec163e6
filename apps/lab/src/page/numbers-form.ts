import type { Edit, MainNumber } from "../engine/numbers.js";
import { byId, element, inWords } from "./dom.js";
import { field, fieldGrid, folded, numberInput } from "./fields.js";

const distinct = <T>(values: T[]): T[] => [...new Set(values)];

/** Shows an instance's main numbers, and gives the way to read what the user has changed. */
export function showNumbers(numbers: MainNumber[]): () => Edit[] {
  const entries = numbers.map((number) => ({ ...number, input: numberInput(number.value) }));
  const grid = (list?: string, id?: string): HTMLElement =>
    fieldGrid(
      entries
        .filter((entry) => entry.list === list && entry.id === id)
        .map(({ path, input }) => field(inWords(String(path.at(-1))), input, path)),
    );
  const lists = distinct(numbers.flatMap(({ list }) => list ?? [])).map((list) => {
    const ids = distinct(numbers.flatMap((number) => (number.list === list ? number.id! : [])));
    const rows = ids.map((id) =>
      element("fieldset", {}, element("legend", {}, id), grid(list, id)),
    );
    return folded(inWords(list), ...rows);
  });
  const none = element("p", { className: "note" }, "This file’s numbers are changed in the file.");
  byId("numbers").replaceChildren(...(numbers.length > 0 ? [grid(), ...lists] : [none]));

  return () =>
    entries
      .filter(({ input, value }) => input.valueAsNumber !== value)
      .map(({ path, input }) => ({ path, value: input.value === "" ? null : input.valueAsNumber }));
}
