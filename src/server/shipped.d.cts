// The types of generated/page.cjs, which scripts/build-page.ts writes from src/server/page/.
declare const shipped: {
  readonly html: string;
  readonly script: string;
  readonly style: string;
};
export = shipped;
