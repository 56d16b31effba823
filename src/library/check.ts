import { eitherOf, mutualOf } from '../graph/both-lists.js';
import { type AccountId, type Draw, EDGE_RULES, type EdgeRule, type Lookup } from '../graph/lookup.js';
import { rulesOf, STOP_RULE_NAMES, STOP_RULES } from '../jobs/stop-rule.js';
import type { BothLists, Drawn, EstimateOptions, Id, Neighbors } from './options.js';

const OPTIONS: readonly string[] = [
  ...['start', 'draw', 'labels', 'k', 'stop', 'edges', 'method', 'seed', 'motifs', 'known'],
  ...['concurrency', 'signal', 'onProgress'],
];
const RULES = STOP_RULE_NAMES.filter((name) => STOP_RULES[name].needs === 'nothing');

/** Checks what the plan does not. Callers in plain JavaScript have no types to catch a misspelt name. */
export function checkOptions(options: EstimateOptions): void {
  refuseUnknown(options ?? {}, OPTIONS, 'option');
  refuseUnknown(options?.stop ?? {}, RULES, 'stop rule');
  const rules = rulesOf(options?.stop ?? {});
  if (rules.length === 0) throw new TypeError(`stop needs at least one of ${RULES.join(', ')}.`);
  for (const [name, value] of rules) {
    const { accepts, expected } = STOP_RULES[name];
    if (!accepts(value)) throw new RangeError(`stop.${name} must be ${expected}, not ${value}.`);
  }
  for (const name of ['draw', 'labels'] as const) {
    if (options[name] !== undefined && typeof options[name] !== 'function')
      throw new TypeError(`${name} must be a function, not ${typeof options[name]}.`);
  }
  if (options.start === undefined && !options.draw)
    throw new TypeError(
      'Give start, an account to begin from, or draw, a function that gives random accounts.',
    );
  if (options.edges !== undefined && !EDGE_RULES.includes(options.edges)) {
    throw new RangeError(
      `edges must be one of ${EDGE_RULES.join(', ')}, not ${JSON.stringify(options.edges)}.`,
    );
  }
  const { concurrency } = options;
  if (concurrency !== undefined && !isCount(concurrency))
    throw new RangeError(`concurrency must be a whole number above 0, not ${concurrency}.`);
}

function isCount(value: number): boolean {
  return Number.isSafeInteger(value) && value > 0;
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

export function lookupOf(id: AccountId, answer: Neighbors, edges: EdgeRule | undefined): Lookup {
  if (answer === null) return { kind: 'unreadable', reason: 'private' };
  const account = JSON.stringify(id);
  if (!isBothLists(answer)) {
    const neighbors = idsOf(answer, `The list of ${account}`, ', or null if it cannot be read');
    if (edges !== 'directed') return { kind: 'listed', neighbors };
    throw new TypeError(
      `The list of ${account} has no direction. With edges "directed", give { following, followers }.`,
    );
  }
  if (!edges) {
    throw new TypeError(`${account} has two lists, so the option edges is needed: ${EDGE_RULES.join(', ')}.`);
  }
  const [following, followers] = (['following', 'followers'] as const).map((side) =>
    [...new Set(idsOf(answer[side], `"${side}" of ${account}`))].sort(),
  );
  const either = eitherOf(following, followers);
  return edges === 'mutual' ? mutualOf(either.neighbors, either.directions) : either;
}

export function drawOf(drawn: Drawn): Draw {
  const { ids: list, total } =
    drawn && typeof drawn === 'object' && 'ids' in drawn ? drawn : { ids: drawn, total: undefined };
  if (total !== undefined && !isCount(total))
    throw new RangeError(`The total that draw gave must be a whole number above 0, not ${total}.`);
  const ids = idsOf(list, 'What draw gave', ', or { ids, total }');
  return { ids, tried: ids.length, places: total ?? null };
}

function isBothLists(answer: Iterable<Id> | BothLists): answer is BothLists {
  if (typeof answer !== 'object' || Symbol.iterator in answer) return false;
  return 'following' in answer || 'followers' in answer;
}

function idsOf(list: Iterable<Id>, place: string, alternative = ''): AccountId[] {
  // A forgotten `return` must not pass for a private account.
  if (typeof list !== 'object' || list === null || !(Symbol.iterator in list)) {
    throw new TypeError(
      `${place} must be an array of ids${alternative}, not ${list === null ? null : typeof list}.`,
    );
  }
  return Array.from(list, (id) => accountIdOf(id, place));
}
