// Stands for generated/types/index.d.ts while the source is compiled, so that the source needs nothing generated.
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface ShippedGuides {}
