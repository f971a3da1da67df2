import { distance } from "fastest-levenshtein";

/** The known word that is closest to a mistyped one, if any is close. */
export function closest(word: string, known: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = Math.max(2, Math.floor(word.length / 3)) + 1;
  for (const candidate of known) {
    // Of equally close words, one of the same length is the likelier.
    const edits = distance(word.toLowerCase(), candidate.toLowerCase()) + (candidate.length === word.length ? 0 : 0.5);
    if (edits < least && candidate !== word) [best, least] = [candidate, edits];
  }
  return best;
}

/** "; did you mean X?", or nothing. */
export function didYouMean(word: string, known: Iterable<string>): string {
  const suggestion = closest(word, known);
  return suggestion === undefined ? "" : `; did you mean ${suggestion}?`;
}
