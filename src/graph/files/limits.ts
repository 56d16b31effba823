import { grouped } from '../../text/numbers.js';
import { fail } from './errors.js';

/** The most labels of a table that are used. */
export const MAX_LABELS = 8;
/** The most different values of one label, apart from the missing one. Its mixing matrix has the square of that. */
export const MAX_LABEL_VALUES = 32;
/** The most characters in a label's name or value. */
export const MAX_VALUE_LENGTH = 100;

/** Each is far above what a real graph needs, and bounds the time and memory that any other file can take. */
export const LIMITS = {
  token: { most: 16_000_000, unit: 'characters in a line, a tag or a value' },
  name: { most: 10_000, unit: "characters in a node's name" },
  fields: { most: 2_000_000, unit: 'fields in a row' },
  nesting: { most: 1000, unit: 'levels of nesting' },
  nodes: { most: 2_000_000_000, unit: 'declared nodes' },
  links: { most: 500_000_000, unit: 'links' },
  labelled: { most: 10_000_000, unit: 'ids in a label table' },
  pipedZip: { most: 250_000_000, unit: 'bytes of zip through a pipe. Name the file instead' },
} as const;

export function enforce(limit: keyof typeof LIMITS, amount: number, line?: number): void {
  const { most, unit } = LIMITS[limit];
  if (amount > most) fail(`The file is too large: the limit is ${grouped(most)} ${unit}.`, line);
}

const MOST_EXPANSION = 100;
/** Anything may expand to this size. A matrix is mostly zeros, and packs far better than other graphs do. */
const FREE_MEGABYTES = { matrix: 256, other: 8 };
/** A full matrix packs as well as an empty one, so it has that allowance only up to so many links. */
const FREE_LINKS = 10_000_000;

export function enforceExpansion(expandedBytes: number, packedBytes: number, matrixLinks?: number): void {
  const free = (matrixLinks ?? FREE_LINKS) < FREE_LINKS ? FREE_MEGABYTES.matrix : FREE_MEGABYTES.other;
  if (expandedBytes <= Math.max(free * 1e6, MOST_EXPANSION * packedBytes)) return;
  const past = matrixLinks && matrixLinks >= FREE_LINKS ? `${grouped(FREE_LINKS)} links` : `${free} MB`;
  fail(
    `The file expands too far: past ${past}, the limit is ${MOST_EXPANSION} times its packed size. If it is a real graph, unpack it first.`,
  );
}
