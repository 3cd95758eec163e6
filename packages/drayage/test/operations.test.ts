import { drawPaths, graphSampler, myopicPolicy } from "@haulwise/policies";
import { expect, it } from "vitest";
import { dispatcherOf, formulate, generateOneLane } from "../src/index.js";
import { readDrayage, simulateOperations } from "../src/index.js";

it("leaves a path that was cut short out of the operations", async () => {
  const formulation = formulate(readDrayage(generateOneLane({ start: "given" })));
  const paths = drawPaths(graphSampler(formulation.program), 3);
  const policy = await myopicPolicy(formulation.program);
  const dispatcher = dispatcherOf(formulation, policy);
  const controller = new AbortController();
  let decisions = 0;
  const interrupted: typeof dispatcher = {
    memoryless: true,
    decide(seen) {
      if (++decisions === 2 * paths[0].length + 3) controller.abort();
      return dispatcher.decide(seen);
    },
  };
  const { signal } = controller;
  expect(await simulateOperations(formulation, interrupted, { paths }, { signal })).toEqual(
    await simulateOperations(formulation, dispatcher, { paths: paths.slice(0, 2) }),
  );
  policy.dispose();
});
