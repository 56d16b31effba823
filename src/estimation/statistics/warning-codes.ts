import type { Reason } from './figure.js';

/** What a warning means, and what follows from it. Each effect includes those after it. */
export interface WarningKind {
  /** A clause for running text. */
  readonly meaning: string;
  /**
   * - `spoils`: the values that it concerns are unreliable, with its code as their reason.
   * - `doubts-spread`: the walkers' spread is no measure of the error, so a job does not stop on `relativeError`.
   * - `doubts-differences`: a difference from another job may come from the crawl.
   */
  readonly effect?: (typeof EFFECTS)[number];
}

const EFFECTS = ['spoils', 'doubts-spread', 'doubts-differences'] as const;

const KINDS = {
  'no-estimates-yet': { meaning: 'the job has only just begun' },
  'rare-motifs': { meaning: 'some motifs were seen too little' },
  'too-few-collisions': { meaning: "the network's size cannot be told yet" },
  'degrees-uncertain': { meaning: 'the degrees are too poorly known to say what chance would give' },
  'counts-only': { meaning: 'some motifs were skipped, so there are no concentrations' },
  'weaker-method': { meaning: 'a large size made all sizes use the weaker method' },
  'known-size-contradicted': { meaning: 'the crawl contradicts the size that was given' },
  'hubs-unchecked': { meaning: 'a large account could lie out of reach of the walk' },
  celebrities: { meaning: 'some accounts were counted without being listed' },
  'unlisted-accounts': { meaning: 'accounts too large to list were left out', effect: 'spoils' },
  'separate-components': { meaning: 'no link joins its starts', effect: 'spoils' },
  'walk-confined': { meaning: 'its walkers have not left the accounts that they all know', effect: 'spoils' },
  'poor-mixing': { meaning: 'its walkers disagree', effect: 'doubts-spread' },
  trapped: { meaning: 'some walkers keep returning to a few accounts', effect: 'doubts-spread' },
  'start-not-forgotten': {
    meaning: 'its walkers are still moving away from the start',
    effect: 'doubts-spread',
  },
  'unreadable-accounts': { meaning: 'many accounts cannot be read', effect: 'doubts-differences' },
  'component-exhausted': { meaning: 'its walk finds no more accounts', effect: 'doubts-differences' },
  'component-too-small': { meaning: 'too few accounts can be reached' },
  'lists-disagree': { meaning: "many links are missing from the other account's list" },
  'source-changed': { meaning: "the source's settings changed during the crawl" },
  'label-left-out': { meaning: 'a label had too many values' },
} as const satisfies Record<string, WarningKind>;

export type WarningCode = keyof typeof KINDS;

/** Every warning that an estimates document can carry. */
export const WARNINGS: Readonly<Record<WarningCode, WarningKind>> = KINDS;

/** A warning as this version raises it. A document that another version wrote may hold other codes. */
export interface RaisedWarning {
  readonly code: WarningCode;
  readonly message: string;
  readonly sizes?: readonly number[];
}

export function kindOf(code: string): WarningKind | undefined {
  return Object.hasOwn(KINDS, code) ? WARNINGS[code as WarningCode] : undefined;
}

/** Those of the warnings that have this effect, or a stronger one. */
export function having<Warning extends { readonly code: string }>(
  effect: (typeof EFFECTS)[number],
  warnings: readonly Warning[],
): Warning[] {
  const effects: readonly unknown[] = EFFECTS.slice(0, EFFECTS.indexOf(effect) + 1);
  return warnings.filter(({ code }) => effects.includes(kindOf(code)?.effect));
}

/** The reasons that these warnings give against the values of patterns with k nodes. */
export function spoilers(
  warnings: readonly { readonly code: string; readonly sizes?: readonly number[] }[],
  k: number,
): Reason[] {
  type Spoiling = { [Code in WarningCode]: (typeof KINDS)[Code] extends { effect: 'spoils' } ? Code : never };
  return having('spoils', warnings)
    .filter(({ sizes }) => sizes?.includes(k) ?? true)
    .map(({ code }) => code as Spoiling[WarningCode]);
}

/** Every warning that a comparison can carry. */
export const COMPARISON_WARNING_CODES = [
  'same-job',
  'same-seed',
  'shared-lists',
  'lists-disagree',
  'different-edge-rules',
  'different-populations',
  'no-common-size',
  'doubtful-crawl',
  'unreliable-values',
] as const;
