import js from "@eslint/js";

export default [
  js.configs.recommended,
  {
    rules: {
      // The page's scripts share one scope, in which tsc finds undefined names.
      "no-undef": "off",
      "eqeqeq": "error",
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
      // Users' text must never be parsed as markup.
      "no-restricted-properties": [
        "error",
        { property: "innerHTML" },
        { property: "outerHTML" },
        { property: "insertAdjacentHTML" },
      ],
    },
  },
  { files: ["crates/report/assets/*.js"], languageOptions: { sourceType: "script" } },
];
