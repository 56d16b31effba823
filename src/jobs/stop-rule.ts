import { counted, duration } from '../text/numbers.js';

// The command line, the library and the browser all load this file, so it must import nothing heavy.

type Counter = 'lookups' | 'requests' | 'steps';

/** How far a job has come, in the terms of its stop rules. */
export interface Standing<Progress = Readonly<Record<Counter, number>>> {
  readonly progress: Progress;
  readonly runningSeconds: number;
  readonly relativeError: number | null;
}

/** The values that a rule can take. */
interface Range {
  readonly kind: 'count' | 'seconds' | 'share';
  /** As JSON Schema. */
  readonly schema: { readonly type: 'integer' | 'number' } & Readonly<Record<string, unknown>>;
  /** Completes "It must be …". */
  readonly expected: string;
  accepts(value: number): boolean;
}

export interface StopRuleDeclaration extends Range {
  /** What is limited, for the API's description. */
  readonly description: string;
  /** The command line's option, and its line of help. */
  readonly flag: string;
  readonly help: string;
  /** The attributes of the form's input. It holds the value times `scale`. */
  readonly field: {
    readonly label: string;
    readonly scale: number;
    readonly min: number;
    readonly max?: number;
    readonly step?: 'any';
  };
  /** What a crawl must have for the rule to apply: nothing, a source that counts requests, or a job's clock. */
  readonly needs: 'nothing' | 'source' | 'service';
  /** The counter that `share` grows in proportion to. Null when that is time. */
  readonly counter: Counter | null;
  /** Completes "It stops at …". */
  words(value: number): string;
  /** The share of the rule that is done, or null while that cannot be told. */
  share(value: number, standing: Standing): number | null;
  /** The value that takes about twice the effort. */
  extended(value: number): number;
}

function count(counter: Counter, noun: string, label: string) {
  return {
    kind: 'count',
    schema: { type: 'integer', minimum: 1, maximum: Number.MAX_SAFE_INTEGER },
    expected: 'a whole number above 0',
    accepts: (value) => Number.isSafeInteger(value) && value > 0,
    flag: `--${counter} <n>`,
    field: { label, scale: 1, min: 1 },
    counter,
    words: (value) => counted(value, noun),
    share: (value, { progress }) => progress[counter] / value,
    extended: (value) => 2 * value,
  } satisfies Partial<StopRuleDeclaration>;
}

const DECLARED = {
  lookups: {
    ...count('lookups', 'lookup', 'Lookups'),
    description: 'Distinct accounts whose lists are used, from the cache or not.',
    help: 'stop after this many accounts have been looked up',
    needs: 'nothing',
  },
  requests: {
    ...count('requests', 'request', 'Requests'),
    description: 'HTTP calls to the source, pages and retries included.',
    help: 'stop after this many HTTP requests',
    needs: 'source',
  },
  steps: {
    ...count('steps', 'step', 'Steps'),
    description: 'Moves of all walkers together.',
    help: 'stop after this many steps',
    needs: 'nothing',
  },
  seconds: {
    kind: 'seconds',
    schema: { type: 'number', exclusiveMinimum: 0 },
    expected: 'a number above 0',
    accepts: (value) => Number.isFinite(value) && value > 0,
    description: 'Time spent running.',
    flag: '--seconds <n>',
    help: 'stop after running this long, such as 90, 45m or 3d',
    field: { label: 'Minutes', scale: 1 / 60, min: 0.001, step: 'any' },
    needs: 'service',
    counter: null,
    words: duration,
    share: (value, { runningSeconds }) => runningSeconds / value,
    extended: (value) => 2 * value,
  },
  relativeError: {
    kind: 'share',
    schema: { type: 'number', exclusiveMinimum: 0, exclusiveMaximum: 1 },
    expected: 'between 0 and 1, such as 0.05 for 5%',
    accepts: (value) => value > 0 && value < 1,
    description: 'The precision that the chosen motifs must reach, such as 0.05.',
    flag: '--relative-error <share>',
    help: 'stop when every interval is within this share of its value',
    field: { label: 'Margin (%)', scale: 100, min: 0.001, max: 99, step: 'any' },
    needs: 'nothing',
    counter: 'lookups',
    words: (value) => `a margin of ${Number((100 * value).toPrecision(6))}%`,
    // The error of a mean falls with the square root of the effort.
    share: (value, { relativeError }) => (relativeError === null ? null : (value / relativeError) ** 2),
    extended: (value) => Number((0.7 * value).toPrecision(2)),
  },
} satisfies Record<string, StopRuleDeclaration>;

export type StopRuleName = keyof typeof DECLARED;

/** A job ends at the first of these that it reaches. */
export type StopRule = { readonly [Name in StopRuleName]?: number };

export const STOP_RULES: Readonly<Record<StopRuleName, StopRuleDeclaration>> = DECLARED;
export const STOP_RULE_NAMES = Object.keys(DECLARED) as readonly StopRuleName[];

/** The rules that are set, in the order of their declaration. */
export function rulesOf(stop: StopRule): [name: StopRuleName, value: number][] {
  return STOP_RULE_NAMES.flatMap((name) => (stop[name] === undefined ? [] : [[name, stop[name]]]));
}

/** Each rule that is set, in words. */
export function stopWords(stop: StopRule): Partial<Record<StopRuleName, string>> {
  return Object.fromEntries(rulesOf(stop).map(([name, value]) => [name, STOP_RULES[name].words(value)]));
}

/** The same rules for about twice the effort. */
export function extended(stop: StopRule): StopRule {
  return Object.fromEntries(rulesOf(stop).map(([name, value]) => [name, STOP_RULES[name].extended(value)]));
}

/** For each rule that can be judged yet, the share of it that is done. */
export function shares(stop: StopRule, standing: Standing): [name: StopRuleName, share: number][] {
  return rulesOf(stop).flatMap(([name, value]) => {
    const share = STOP_RULES[name].share(value, standing);
    return share === null ? [] : [[name, share]];
  });
}

export function fractionDone(stop: StopRule, standing: Standing): number | null {
  const judged = shares(stop, standing);
  return judged.length === 0 ? null : Math.min(1, Math.max(...judged.map(([, share]) => share)));
}
