// The types of generated/syntax.js, which scripts/build-syntax.ts writes.
export const pathRecipe: string;
export const grammarRecipe: string;
