// For the scratch folder of `.ci/extensions`.

import js from "@eslint/js";
import globals from "globals";

const notation = ["choice", "field", "grammar", "optional", "prec", "repeat", "seq"];

export default [
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["editor.test.js"], languageOptions: { globals: globals.browser } },
  { files: ["grammar.js"], languageOptions: { globals: Object.fromEntries(notation.map((name) => [name, "readonly"])) } },
];
