import { ProgramBuilder } from "@haulwise/multistage";
import { createStream } from "@haulwise/scenarios";

/**
 * A small two-stage program with random costs, sides and coefficients. `first` is "linear",
 * "integer" or "binary". Without `complete` recourse some plans have none; without `bounded`
 * columns the objective may have no limit.
 */
export function randomProgram(seed, features = {}) {
  const { first = "linear", wholeRecourse = false, complete = true, bounded = true } = features;
  const stream = createStream(seed, "program");
  const whole = (least, most) => least + Math.floor(stream.next() * (most - least + 1));
  const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
  const sign = seed % 3 === 0 ? -1 : 1;
  const builder = new ProgramBuilder(sign > 0 ? "min" : "max");
  const states = times(whole(2, 5), (s) => builder.state(`x${s}`));
  const given = builder.state("given", { initial: 2 });

  const now = builder.stage("now");
  now.fixedCost(sign * 7);
  const plan = states.map((state, s) =>
    now.outgoing(state, {
      cost: sign * whole(-3, 9),
      upper: first === "binary" ? 1 : bounded ? whole(3, 9) : Infinity,
      integer: first === "binary" || (first === "integer" && s !== 1),
    }),
  );
  const spending = plan.map((x) => [whole(bounded ? 1 : 0, 4), x]);
  now.constraint("budget", spending, "<=", whole(5, 20) + 0.5);

  const branches = seed % 4 === 0 ? [0.3, 0.6] : [1];
  branches.forEach((probability, branch) => {
    const later = builder.node(`later ${branch}`);
    builder.edge(now, later, probability);
    const [demand, price, rate] = ["demand", "price", "rate"].map((name) => later.parameter(name));
    const held = [...states, given].map((state) =>
      later.incoming(state, { cost: sign * whole(0, 1) }),
    );
    const moves = times(whole(2, 4), (j) =>
      later.variable(`y${j}`, {
        cost: j === 0 ? price.times(sign) : sign * whole(-4, 9),
        upper: bounded ? whole(2, 8) : Infinity,
        integer: wholeRecourse && j !== 1,
      }),
    );
    times(whole(2, 4), (i) => {
      const terms = [...held, ...moves].map((x, k) => [k === i ? rate : whole(-2, 4), x]);
      const slack = (direction) => [direction, later.variable("slack", { cost: sign * 30 })];
      if (complete) terms.push(slack(1), slack(-1));
      later.constraint(
        `need ${i}`,
        terms,
        [">=", "<=", "="][i % 3],
        demand.times(i + 1).plus(whole(0, 9)),
      );
    });
    later.outcomes(
      times(whole(1, 8), () => ({ values: [whole(0, 9) / 2, whole(-2, 9), whole(1, 3)] })),
    );
  });
  return builder.build();
}

/** Buy at 1, and pay 4 for each unit of demand that is short. */
export function newsvendor(demands, { most = Infinity, integer = false } = {}) {
  const builder = new ProgramBuilder();
  const stock = builder.state("stock");
  builder.stage("buy").outgoing(stock, { cost: 1, integer });
  const sell = builder.stage("sell");
  const short = sell.variable("short", { cost: 4, upper: most });
  sell.constraint("demand", [sell.incoming(stock), short], ">=", sell.parameter("demand"));
  sell.outcomes(demands.map((demand) => ({ values: [demand] })));
  return builder.build();
}
