import { parse } from "../../src/index.js";
import { readText } from "../support.js";

export const enrollmentText = readText("examples/enrollment.edi");
export const claimText = readText("examples/claim.edi");
export const enrollment = parse(enrollmentText);
export const claims = parse(claimText);

/** The lines of the message that an assertion fails with. */
export function failureOf(assertion: () => void): string[] {
  try {
    assertion();
  } catch (error) {
    return error.message.split("\n");
  }
  throw new Error("the assertion held");
}
