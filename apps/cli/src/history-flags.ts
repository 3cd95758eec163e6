import { Option, type Command } from "commander";

/** Collects the values of a flag that may be repeated. */
export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** Adds the flags that say how to read a table of past flows. */
export function addHistoryOptions(command: Command, aboutColumn: string): Command {
  const dateOrder = new Option("--date-order <order>", "For dates such as 01/02/2024");
  const decimal = new Option("--decimal <mark>", "For numbers such as 1,234");
  return command
    .option("--column <name>", aboutColumn, repeated)
    .option("--sheet <name>", "The sheet of a workbook (default: the one with the most rows)")
    .addOption(dateOrder.choices(["day-first", "month-first"]))
    .addOption(decimal.choices(["point", "comma"]))
    .option("--encoding <name>", "Of a CSV file that is not UTF-8, UTF-16 or Windows-1252");
}
