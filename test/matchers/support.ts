import { parse } from "../../src/index.js";
import { errorOf, readText } from "../support.js";

export const enrollmentText = readText("examples/enrollment.edi");
export const claimText = readText("examples/claim.edi");
export const enrollment = parse(enrollmentText);
export const claims = parse(claimText);

/** The lines of the message that an assertion fails with. */
export const failureOf = (assertion: () => void): string[] => errorOf(assertion).message.split("\n");
