import { InputError } from "@haulwise/core";
import type { Row } from "../row.js";

export const row: Row = {
  read() {
    throw new InputError("This build does not solve fleet.", { code: "unsupported" });
  },
  methods: [],
  describe: () => [],
  tables: () => [],
};
