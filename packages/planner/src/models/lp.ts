import { InputError } from "@haulwise/core";
import type { Row } from "../row.js";

export const row: Row = {
  read() {
    throw new InputError("This build does not solve lp.", { code: "unsupported" });
  },
  methods: [],
  describe: () => [],
  tables: () => [],
};
