import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["*", "!renderer/", "!scripts/", "!templates/", "!tests/", "!web/"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: { eqeqeq: "error", "no-nested-ternary": "error", "prefer-const": "error" },
  },
  { files: ["renderer/server/embed/*.js"], languageOptions: { sourceType: "script" } },
];
