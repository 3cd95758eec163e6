import { InputError, quote } from "@haulwise/core";
import { faultAt, listWith, suggest } from "@haulwise/schema";
import { loadRow, type ModelName } from "./models.js";
import type { Problem } from "./problem.js";
import type { Method, Row } from "./row.js";
import { METHOD_SETTINGS, type MethodSetting, type Settings } from "./settings.js";

/** The names of a model's methods. The default is the first that fits the instance. */
export async function methodsOf(model: ModelName): Promise<string[]> {
  return (await loadRow(model)).methods.map(({ name }) => name);
}

/** The settings given that the method would ignore. */
export function ignoredBy(method: Method, settings: Settings): MethodSetting[] {
  return METHOD_SETTINGS.filter(
    (name) => (settings[name] ?? false) !== false && !method.takes?.includes(name),
  );
}

/** The row's method of that name, or an `InputError` that offers the nearest. */
export function methodNamed(row: Row, model: ModelName, name: string): Method {
  const method = row.methods.find((candidate) => candidate.name === name);
  if (method) return method;
  const mend = suggest(
    name,
    row.methods.map((candidate) => candidate.name),
  );
  throw new InputError(
    faultAt(["method"], `${model} has no method called ${quote(name)}. ${mend}`),
  );
}

/** Refuses the settings that a method would ignore, and names the methods that honour them. */
export function refuseIgnored(
  row: Row,
  model: ModelName,
  method: Method,
  settings: Settings,
): void {
  const faults = ignoredBy(method, settings).map((name) => {
    const takers = row.methods.filter(({ takes }) => takes?.includes(name)).map((m) => m.name);
    const message =
      takers.length === 0
        ? `does not apply to ${model}. Leave it out.`
        : `does not apply to the method ${method.name}. Leave it out, or use ${listWith("or", takers)}.`;
    return faultAt([name], message);
  });
  if (faults.length > 0) throw new InputError(faults, { code: "unsupported" });
}

/** The method asked for, or else the first that honours the settings and fits the instance. */
export async function chooseMethod(
  row: Row,
  problem: Problem,
  settings: Settings,
): Promise<Method> {
  const { model, instance } = problem;
  const wanted =
    settings.method === undefined ? row.methods : [methodNamed(row, model, settings.method)];
  const willing = wanted.filter((method) => ignoredBy(method, settings).length === 0);
  if (willing.length === 0) refuseIgnored(row, model, wanted[0], settings);
  const reasons: string[] = [];
  for (const method of willing) {
    const reason = await method.unfit?.(instance, settings);
    if (!reason) return method;
    reasons.push(`the method ${method.name} does not fit: ${reason}`);
  }
  const faults = reasons.map((message) => ({ message }));
  throw new InputError(faults, { file: problem.name, code: "unsupported" });
}

/** Whether the method that these settings choose notices `signal` while it works. */
export async function heedsSignal(problem: Problem, settings: Settings): Promise<boolean> {
  return !(await chooseMethod(await loadRow(problem.model), problem, settings)).blocks;
}
