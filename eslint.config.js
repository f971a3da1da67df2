import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

/** Each folder of src/ may import only those before it. */
const STAGES =
  "values reader grammar checks machine expression rules tree query document validate write convert report server cli".split(
    " ",
  );
/** `x12kit` itself runs in a browser. */
const FIRST_NODE_STAGE = STAGES.indexOf("convert");

const oneWayImports = STAGES.map((stage, index) => {
  const later = {
    regex: `^(\\.\\./)+(${[...STAGES.slice(index + 1), "matchers"].join("|")})/`,
    message: "Imports point one way.",
  };
  const node = { regex: "^node:", message: "The core must run in a browser." };
  const patterns = index < FIRST_NODE_STAGE ? [later, node] : [later];
  return { files: [`src/${stage}/**/*.ts`], rules: { "no-restricted-imports": ["error", { patterns }] } };
});

export default defineConfig(
  { ignores: ["dist", "generated", ".cache", "coverage"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/no-unused-vars": [
        "error",
        { argsIgnorePattern: "^_", varsIgnorePattern: "^_$", ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ["src/**/*.ts", "codelists/**/*.ts", "matchers/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "@typescript-eslint/consistent-type-imports": "error",
    },
  },
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  oneWayImports,
  { files: ["codelists/**/*.ts"], rules: { "no-restricted-imports": ["error", { patterns: ["**/src/**"] }] } },
);
