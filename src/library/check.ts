import type { AccountId, Lookup } from '../graph/lookup.js';
import type { EstimateOptions, Id } from './options.js';

const OPTIONS: readonly string[] = [
  ...['start', 'k', 'stop', 'method', 'seed', 'motifs', 'known'],
  ...['concurrency', 'signal', 'onProgress'],
];
const STOP_RULES: readonly string[] = ['lookups', 'steps', 'relativeError'];

/** Checks what the plan does not. Callers in plain JavaScript have no types to catch a misspelt name. */
export function checkOptions(options: EstimateOptions): void {
  refuseUnknown(options ?? {}, OPTIONS, 'option');
  refuseUnknown(options?.stop ?? {}, STOP_RULES, 'stop rule');
  const { lookups, steps, relativeError } = options?.stop ?? {};
  if ((lookups ?? steps ?? relativeError) === undefined) {
    throw new TypeError(`stop needs at least one of ${STOP_RULES.join(', ')}.`);
  }
  const counts = { 'stop.lookups': lookups, 'stop.steps': steps, concurrency: options.concurrency };
  for (const [name, count] of Object.entries(counts)) {
    if (count === undefined || (Number.isSafeInteger(count) && count > 0)) continue;
    throw new RangeError(`${name} must be a whole number above 0, not ${count}.`);
  }
  if (relativeError !== undefined && !(relativeError > 0 && relativeError < 1)) {
    throw new RangeError(`stop.relativeError must be between 0 and 1, not ${relativeError}.`);
  }
}

function refuseUnknown(given: object, known: readonly string[], noun: string): void {
  const stranger = Object.keys(given).find((name) => !known.includes(name));
  if (stranger) throw new TypeError(`There is no ${noun} "${stranger}". Use ${known.join(', ')}.`);
}

export function accountIdOf(id: Id, place: string): AccountId {
  if ((typeof id === 'string' && id !== '') || typeof id === 'bigint' || Number.isSafeInteger(id))
    return String(id);
  const shown = typeof id === 'number' ? id : JSON.stringify(id);
  throw new TypeError(
    `${place} has ${shown}, but an id is a string that is not empty, a safe integer or a bigint.`,
  );
}

export function lookupOf(id: AccountId, answer: Iterable<Id> | null): Lookup {
  if (answer === null) return { kind: 'unreadable', reason: 'private' };
  const place = `The list of ${JSON.stringify(id)}`;
  // A forgotten `return` must not pass for a private account.
  if (typeof answer !== 'object' || !(Symbol.iterator in answer)) {
    throw new TypeError(
      `${place} must be an array of ids, or null if it cannot be read, not ${typeof answer}.`,
    );
  }
  return { kind: 'listed', neighbors: Array.from(answer, (neighbor) => accountIdOf(neighbor, place)) };
}
