import { quote } from "@haulwise/core";
import type { Variable } from "@haulwise/multistage";
import { id, suggest } from "@haulwise/schema";
import { EACH_ROW, field, type SheetLayout } from "@haulwise/workbooks";
import * as z from "zod";
import { addAwardRule, awardRuleSchema, checkAwardRule, readAwardRules } from "../rules/index.js";
import type { Auction, AwardRule } from "../rules/awards.js";
import { termAmount, type ContractTerm } from "./term.js";

const tags = z.array(id()).optional().describe("Words by which a rule can name it with others.");

const fields = {
  instance: {
    rules: z
      .array(awardRuleSchema)
      .optional()
      .describe("What the choice of contracts must keep to. Shares are of the forecast volume."),
  },
  carrier: { tags },
  lane: {
    forecast: termAmount
      .optional()
      .describe(
        "For rules: its volume a period. By default, its destination's mean demand, split " +
          "evenly among the lanes that lead there.",
      ),
    incumbent: id().optional().describe("For rules: the carrier that has it now."),
    tags,
  },
};

/** The sheet of an instance's `rules`. */
export const RULES_SHEET: SheetLayout = {
  name: "Rules",
  about: "What every award must keep to. Give each rule a min, a max or both.",
  path: ["rules", EACH_ROW],
  fields: [
    field("kind", {
      type: "text",
      heading: "Rule",
      aliases: ["Kind"],
      required: true,
      words: awardRuleSchema.options.map(({ shape }) => shape.kind.value),
      about: "What it limits.",
    }),
    field("min", { about: "The fewest carriers, or the least share: 0.25 or 25%." }),
    field("max", { about: "The most carriers, or the largest share." }),
    field("lanes", { type: "names" }),
    field("laneTag", { type: "text" }),
    field("carriers", { type: "names" }),
    field("carrierTag", { type: "text" }),
    field("name", { type: "text", rare: true }),
  ],
};

const TAGS = field("tags", { type: "names", rare: true });

/** The auction's bids are the model's contracts. */
export interface Rules {
  auction: Auction;
  rules: AwardRule[];
}

/**
 * The tender's rules, on the volume that contracts reserve. A contract that serves several lanes
 * could carry all its volume on any of them, so a rule that covers one of them counts it in full.
 */
export const awardRules: ContractTerm<Rules, typeof fields> = {
  noun: "rules",
  fields,
  columns: {
    carrier: [TAGS],
    lane: [
      field("forecast", { unit: "loads a period", rare: true }),
      field("incumbent", { type: "text", rare: true }),
      TAGS,
    ],
  },
  read(file, checks) {
    const { rules: given = [] } = file.given;
    if (given.length === 0) return undefined;
    const carriers = file.carriers.map(({ id, given }) => ({ id, tags: given.tags }));
    const ids = carriers.map(({ id }) => id);
    const lanes = file.lanes.map(({ id, path, demand, given: { forecast, incumbent, tags } }) => {
      const holder = incumbent === undefined ? -1 : ids.indexOf(incumbent);
      if (incumbent !== undefined && holder < 0) {
        const message = `${quote(incumbent)} offers nothing, so it keeps nothing. ${suggest(incumbent, ids)}`;
        checks.warn([...path, "incumbent"], message);
      }
      return {
        id,
        tags,
        forecast: forecast === undefined ? demand : forecast * file.periods,
        incumbent: incumbent === undefined ? undefined : holder,
      };
    });
    const bids = file.contracts.flatMap(({ carrier, lanes: served }, contract) =>
      served.map((lane) => ({ lane, carrier, contract })),
    );
    const rules = readAwardRules(given, { lanes, carriers, bids }, checks);
    for (const limit of rules.flatMap(({ limits }) => limits)) {
      limit.bids = [...new Set(limit.bids.map((bid) => bids[bid].contract))];
    }
    const contracts = file.contracts.map(({ carrier, lanes: [lane] }) => ({ lane, carrier }));
    return { auction: { lanes, carriers, bids: contracts }, rules };
  },
  restrict({ auction, rules }, { node, won, volume }) {
    // The rules' rows name their columns by number.
    const variables: Variable[] = [];
    const numberOf = (variable: Variable): number => (variables[variable.column] = variable).column;
    const builder: Parameters<typeof addAwardRule>[0] = {
      variable: (name, options) => numberOf(node.variable(name, options)),
      constraint: (name, terms, relation, limit) =>
        node.constraint(
          name,
          Array.from(terms, ([weight, column]) => [weight, variables[column]] as const),
          relation,
          limit,
        ),
    };
    for (const rule of rules) {
      addAwardRule(builder, rule, auction, {
        won: (contract) => numberOf(won(contract)),
        volume: (contract) => volume(contract).map(([weight, one]) => [weight, numberOf(one)]),
      });
    }
  },
  broken({ auction, rules }, volumes) {
    const awarded = new Map([...volumes.entries()].filter(([, volume]) => volume > 0));
    return rules
      .map((rule) => checkAwardRule(rule, auction, awarded))
      .flatMap(({ holds, rule, words }) => (holds ? [] : `${rule}: ${words}.`));
  },
  binds: ({ rules }, contract) =>
    rules.some(({ limits }) => limits.some(({ bids }) => bids.includes(contract))),
  // One contract may have to meet a least share alone.
  useful: ({ rules }, contract, capacity, departures) =>
    rules
      .flatMap(({ min, limits }) =>
        limits.flatMap(({ bids, whole }) => {
          if (!bids.includes(contract)) return [];
          return whole === undefined ? 1 : (min * whole) / departures;
        }),
      )
      .reduce((most, needed) => Math.max(most, needed), capacity),
  // They governed the signing, whose volumes were those of the whole horizon.
  roll: ({ given }) => void delete given.rules,
};
