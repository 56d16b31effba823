import type { Warning } from '../../estimates.js';
import type { Evidence } from '../../evidence/evidence.js';
import { type CrawlPlan, jumpsIn } from '../../plan.js';
import type { Scale } from '../../statistics/declarations.js';
import { exactFigure, type Figure, NO_FIGURE, type Note, type Reason } from '../../statistics/figure.js';
import { type RaisedWarning, spoilers } from '../../statistics/warning-codes.js';
import { type Allowance, type Findings, type Measurement, type Standard, WEDGE_SIZE } from './findings.js';
import { hidingAllowances } from './hiding.js';
import { logError, NORMAL_POINT, standardError, studentPoint } from './jackknife.js';
import { checkKnownSize, withKnownSize } from './known-size.js';

/** Something to be estimated. */
export interface Quantity {
  readonly scale: Scale;
  /** Its value in each of the judge's measurements. */
  readonly values: readonly number[];
  /** The size of the patterns that it concerns, for the warnings that spoil only some sizes. The default is 3. */
  readonly k?: number;
  readonly allowances?: readonly Allowance[];
  /** The default is the method's standard for values other than motifs. */
  readonly standard?: Standard;
  /** What the crawl has already counted of it. */
  readonly least?: number;
  readonly isGiven?: boolean;
}

/** The scale on which errors are taken to be normal: the logarithm, the logit for a share, or Fisher's z. */
interface Transform {
  readonly range: readonly [number, number];
  /** The share of a standard's `maxError` that is allowed on this scale. */
  readonly tolerance: number;
  /** The value that lies this far from another. */
  moved(value: number, distance: number): number;
  distance(from: number, to: number): number;
  jackknife(value: number, leftOut: readonly number[]): number;
  /** How much the value changes for a small distance. */
  slope(value: number): number;
  /** How far the value moves on this scale when its logarithm moves by a small amount. Allowances are of the logarithm. */
  stretch(value: number): number;
}

const LOG: Transform = {
  range: [0, Infinity],
  tolerance: 1,
  moved: (value, distance) => value * Math.exp(distance),
  distance: (from, to) => (to > 0 ? Math.log(to / from) : to / from - 1),
  jackknife: logError,
  slope: (value) => value,
  stretch: () => 1,
};

const logit = (share: number): number => Math.log(share / (1 - share));

/** It is the logarithm for a small share. A share near 1 errs as the small rest does. */
const LOGIT: Transform = {
  range: [0, 1],
  tolerance: 1,
  moved: (value, distance) => 1 / (1 + Math.exp(-logit(value) - distance)),
  distance: (from, to) => logit(to) - logit(from),
  jackknife: (_, leftOut) => standardError(leftOut.map(logit)),
  slope: (value) => value * (1 - value),
  stretch: (value) => 1 / (1 - value),
};

const TRANSFORMS: Readonly<Record<Scale, Transform>> = {
  count: LOG,
  positive: LOG,
  share: { ...LOG, range: [0, 1] },
  correlation: {
    range: [-1, 1],
    tolerance: 0.5,
    moved: (value, distance) => Math.tanh(Math.atanh(value) + distance),
    distance: (from, to) => Math.atanh(to) - Math.atanh(from),
    jackknife: (_, leftOut) => standardError(leftOut.map(Math.atanh)),
    slope: (value) => 1 - value ** 2,
    stretch: () => 1,
  },
};

/** A share that is 0 or 1 in some measurement has no logit. */
function transformOf({ scale, values }: Pick<Quantity, 'scale' | 'values'>): Transform {
  return scale === 'share' && values.every((value) => value > 0 && value < 1) ? LOGIT : TRANSFORMS[scale];
}

/** An assumption that moves a value by less than this is covered by the width that it adds to the interval. */
const HARMLESS_SHIFT = 0.1;
/** Values that differ by less than this share differ only by floating-point rounding. */
const ROUNDING = 1e-10;

/** Walkers from one start meet each other too often, which makes the network look small. */
const SMALL_SIZE_FACTOR = 1.2;

const SMALL_SIZE_NOTE: Note = {
  code: 'shared-start',
  text: `Walkers that share a start tend to underestimate the network's size, so the upper side of each count has a further error of ${SMALL_SIZE_FACTOR} times that of the size.`,
};
const COUNTED_NOTE: Note = {
  code: 'counted',
  text: 'An interval that reached below what the fetched lists show was cut off there.',
};

/** Gives every value its interval and its verdict, and records what went into them. */
export class Judge {
  /** The whole first. A quantity has one value for each of these. */
  readonly measurements: readonly Measurement[];
  /** Whether the whole network was looked up and counted, with nothing hidden and nothing assumed. */
  readonly isCounted: boolean;
  /** The size that the user gave, unless the crawl has disproved it. */
  readonly known: CrawlPlan['known'];
  /** Those that were raised before any value was judged. */
  readonly warnings: readonly Warning[];
  private readonly used = new Map<string, Note>();
  private hasIntervals = false;

  constructor(
    readonly findings: Findings,
    private readonly evidence: Evidence,
  ) {
    const { whole, leftOut, perturbed, alternatives, isCensus, unreadableShare } = findings;
    this.isCounted = isCensus && unreadableShare === 0 && evidence.celebrities.accounts.length === 0;
    const { known, warnings } = checkKnownSize(evidence, findings);
    this.known = known;
    this.measurements = [whole, ...leftOut, ...perturbed, ...alternatives].map((each) =>
      withKnownSize(each, known),
    );
    this.warnings = [...findings.warnings, ...confinementWarnings(findings, evidence), ...warnings];
  }

  /** Whether every value is exact. A census that had to sample its larger subgraphs has only some that are. */
  get isExact(): boolean {
    return this.isCounted && this.measurements.length === 1;
  }

  /** Each factor, allowance and assumption that has entered an interval so far. */
  get basis(): Note[] {
    if (!this.hasIntervals) return [];
    const { leftOut, widening, notes } = this.findings;
    const units = this.findings.isCensus ? 'independent samples of the subgraphs' : 'walkers';
    const jackknife = {
      code: 'jackknife',
      text: `The 95% intervals rest on a jackknife over ${leftOut.length} ${units}, on the log scale (the logit for a share, and Fisher's z for a correlation), with Student's t.`,
    };
    const widened = {
      code: 'widening',
      text: `Its standard errors were multiplied by ${widening}, a factor that was fitted on networks whose true values are known.`,
    };
    const own = leftOut.length === 0 ? [] : widening === 1 ? [jackknife] : [jackknife, widened];
    return [...own, ...notes, ...this.used.values()];
  }

  /** The errors of a count of patterns with k nodes that all walkers share. */
  countAllowances(k: number): Allowance[] {
    if (jumpsIn(this.evidence.plan) || this.findings.isCensus) return this.sharedErrors(k);
    const size = this.spread({ scale: 'count', values: this.measurements.map(({ degreeSum }) => degreeSum) });
    return [
      ...this.sharedErrors(k),
      { note: SMALL_SIZE_NOTE, below: 0, above: SMALL_SIZE_FACTOR * size || 0 },
    ];
  }

  /** The same for a quotient of such counts, which an error in either can move either way. */
  allowances(k: number): Allowance[] {
    return this.sharedErrors(k).map(({ note, above }) => ({ note, below: above, above }));
  }

  /** The standard error that the walkers' spread alone shows, on the quantity's scale. */
  spread(quantity: Pick<Quantity, 'scale' | 'values'>): number {
    const { values } = quantity;
    const { leftOut, widening } = this.findings;
    if (leftOut.length === 0) return 0;
    return widening * transformOf(quantity).jackknife(values[0], values.slice(1, 1 + leftOut.length));
  }

  /** The one rule for every interval and every verdict. */
  figure(quantity: Quantity): Figure {
    const { scale, values, k = WEDGE_SIZE, least = 0, standard = this.findings.standard() } = quantity;
    const { range, tolerance, moved, slope, stretch } = transformOf(quantity);
    if (!Number.isFinite(values[0])) return NO_FIGURE;
    const value = Math.min(
      range[1],
      Math.max(range[0], scale === 'count' ? unblurred(values[0]) : values[0]),
    );
    const agree = values.every((other) => Math.abs(other - values[0]) <= ROUNDING * Math.abs(value));
    if (this.isExact || (this.isCounted && agree && value !== 0)) return exactFigure(value);
    // A sample that holds nothing of a thing does not show that there is none, so only an exact 0 is given.
    if (value === 0 && scale !== 'correlation') return NO_FIGURE;
    if (quantity.isGiven) return unreliable(value, ['given']);

    const reasons = [...spoilers(this.warnings, k), ...standard.doubts];
    const [below, above] = [this.errorOn('below', quantity), this.errorOn('above', quantity)];
    const floor = scale === 'count' ? least : range[0];
    const given = this.findings.isRaisedToCounted ? Math.max(floor, value) : value;
    const lowest = moved(value, -below.reach);
    const low = Math.max(floor, lowest);
    const high = Math.min(range[1], moved(Math.max(floor, value), above.reach));
    if (given < floor) reasons.push('below-counted');
    if (!(high - low > ROUNDING * Math.max(high, ROUNDING ** 0.5) && Number.isFinite(high)))
      return unreliable(given, [...reasons, 'no-spread']);

    const error = (below.error + above.error) / 2;
    if (error > stretch(value) * tolerance * standard.maxError) reasons.push('too-uncertain');
    if (below.isAssumed || above.isAssumed) reasons.push('assumption');
    this.record(quantity, lowest < floor);
    return {
      value: given,
      interval: [low, high],
      standardError: error * slope(value),
      status: reasons.length > 0 ? 'unreliable' : 'reliable',
      reasons: [...new Set(reasons)],
    };
  }

  private sharedErrors(k: number): Allowance[] {
    const { findings, evidence } = this;
    return [
      ...hidingAllowances(evidence.lists.degrees, k, findings.unreadableShare),
      ...findings.allowances(k),
    ];
  }

  /**
   * On one side of a value: the standard error of its whole error, and how far the interval reaches. The reach is
   * √((t · spread)² + (z · shared)² + assumed²), where `assumed` is how far the alternatives move the value.
   */
  private errorOn(
    side: 'below' | 'above',
    quantity: Quantity,
  ): { error: number; reach: number; isAssumed: boolean } {
    const { values, allowances = [] } = quantity;
    const { distance, stretch } = transformOf(quantity);
    const { leftOut, perturbed } = this.findings;
    const shifts = values.slice(1 + leftOut.length).map((other) => distance(values[0], other));
    const spread = this.spread(quantity);
    const shared = Math.hypot(
      ...allowances.map((each) => stretch(values[0]) * each[side]),
      ...shifts.slice(0, perturbed.length),
    );
    const assumed = Math.hypot(...shifts.slice(perturbed.length));
    const chance = Math.hypot(
      leftOut.length > 0 ? studentPoint(leftOut.length - 1) * spread : 0,
      NORMAL_POINT * shared,
    );
    return {
      error: Math.hypot(spread, shared, assumed / NORMAL_POINT),
      reach: Math.hypot(chance, assumed),
      isAssumed: assumed > Math.max(chance, stretch(values[0]) * HARMLESS_SHIFT),
    };
  }

  private record({ allowances = [] }: Quantity, isCut: boolean): void {
    this.hasIntervals = true;
    for (const { note, below, above } of allowances) if (below + above > 0) this.used.set(note.code, note);
    if (isCut) this.used.set(COUNTED_NOTE.code, COUNTED_NOTE);
  }
}

/** The same allowances, each times a factor. */
export function scaled(allowances: readonly Allowance[], factor: number): Allowance[] {
  const by = Math.abs(factor);
  return allowances.map(({ note, below, above }) => ({ note, below: by * below, above: by * above }));
}

function unreliable(value: number, reasons: readonly Reason[]): Figure {
  return { value, interval: null, standardError: null, status: 'unreliable', reasons: [...new Set(reasons)] };
}

/** A whole number that has been through a division may be a hair off. */
function unblurred(count: number): number {
  const whole = Math.round(count);
  return Math.abs(count - whole) <= 1e-11 * whole ? whole : count;
}

/** Walkers that all give the very same size have counted the accounts that they share, and sampled nothing else. */
function confinementWarnings(
  { whole, leftOut, isCensus }: Findings,
  { plan, frontierSize }: Evidence,
): RaisedWarning[] {
  const agree = leftOut.every(({ degreeSum }) => Math.abs(degreeSum / whole.degreeSum - 1) <= ROUNDING);
  if (isCensus || jumpsIn(plan) || frontierSize === 0 || !agree) return [];
  const message = `The walkers have kept to accounts that they all know, though the lists name ${frontierSize} more. The values describe only the part that was looked up, and none is marked reliable. Crawl further.`;
  return [{ code: 'walk-confined', message }];
}
