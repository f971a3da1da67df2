export type InputFor<Name extends string> = Name extends string ? object : never;
