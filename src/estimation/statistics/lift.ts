import type { Estimates, PatternEstimate } from '../estimates.js';
import type { CrawlPlan } from '../plan.js';
import { precisionNote } from '../precision.js';
import { byId, NETWORK_STATISTICS, networkFigures } from './declarations.js';
import { patternFields } from './document.js';
import { exactFigure, type Figure, fieldsOf, figureOf, NO_FIGURE, type Note, type Reason } from './figure.js';

/** Formats 1 and 2 call a share reliable up to this factor either way. Their counts and figures are held to it too. */
const WIDEST_FACTOR = Math.exp(0.35 * 2.365);
const WIDEST_CORRELATION = 0.8;
const ROUNDING = 1e-10;

/** Brings stored estimates of any release to the current shape. Their values stay as they are. */
export function liftEstimates(stored: Estimates, plan: Pick<CrawlPlan, 'known'>): Estimates {
  const estimates = stored.network.nodesReliable === undefined ? withVerdicts(stored, plan) : stored;
  const newer = networkFigures(estimates.edges === 'directed').filter((id) => !(id in estimates.network));
  return { ...estimates, network: { ...fieldsOf(byId(newer, () => NO_FIGURE)), ...estimates.network } };
}

/** The rule of `relativeError` as the release that stored these estimates applied it. */
export function precisionNoteOf(stored: Estimates): Note {
  return stored.basis ? precisionNote() : precisionNote(1000, stored.degrees ? 1.1 : 1.25, 1.2);
}

/** Formats 1 and 2 judged only shares and ratios, and gave intervals of no width to values that were not counted. */
function withVerdicts(stored: Estimates, { known }: Pick<CrawlPlan, 'known'>): Estimates {
  const { motifs, triads, network, degrees, progress, warnings } = stored;
  const isWhole =
    stored.method === 'wrw-plus' &&
    progress.unreadable === 0 &&
    !known &&
    warnings.some(({ code, message }) => code.startsWith('component-') && /^(All|Only) /.test(message));

  const lift = ({ value, interval }: Figure, isVouchedFor: boolean): Figure => {
    if (value === null) return NO_FIGURE;
    const hasWidth = interval !== null && interval[1] - interval[0] > ROUNDING * Math.abs(value);
    if (interval && !hasWidth && isWhole) return exactFigure(value);
    const reasons: Reason[] = !hasWidth ? ['no-spread'] : isVouchedFor ? [] : ['unrecorded'];
    const status = reasons.length > 0 ? 'unreliable' : 'reliable';
    return { value, interval: hasWidth ? interval : null, standardError: null, status, reasons };
  };
  const liftUnjudged = (figure: Figure, isSteady: boolean, isSigned = false): Figure => {
    const [low, high] = figure.interval ?? [0, Infinity];
    const isNarrow = isSigned ? high - low <= WIDEST_CORRELATION : high / low <= WIDEST_FACTOR ** 2;
    return lift(figure, isSteady && isNarrow);
  };
  const liftPattern = <Pattern extends PatternEstimate>(pattern: Pattern): Pattern => {
    const figures = {
      concentration: lift(figureOf(pattern, 'concentration'), pattern.reliable),
      count: liftUnjudged(figureOf(pattern, 'count'), pattern.reliable),
      expected: liftUnjudged(figureOf(pattern, 'expected'), pattern.reliable),
      ratio: lift(figureOf(pattern, 'ratio'), pattern.ratioReliable),
    };
    return { ...pattern, ...patternFields(figures, pattern.profile) };
  };

  const isSteady = motifs.some(({ reliable }) => reliable);
  const figures = byId(networkFigures(stored.edges === 'directed'), (id): Figure => {
    const { scale, givenBy } = NETWORK_STATISTICS[id];
    const figure = liftUnjudged(figureOf(network, id), isSteady, scale === 'correlation');
    return givenBy?.every((size) => known?.[size]) ? { ...figure, reasons: ['given'] } : figure;
  });
  const distributions = Object.entries(degrees ?? {}).map(([kind, points]) => [
    kind,
    points.map((point) => ({
      ...point,
      ...fieldsOf({ share: lift(figureOf(point, 'share'), point.reliable) }),
    })),
  ]);
  return {
    ...stored,
    motifs: motifs.map(liftPattern),
    ...(triads && { triads: triads.map(liftPattern) }),
    network: fieldsOf(figures),
    ...(degrees && { degrees: Object.fromEntries(distributions) }),
    basis: isWhole && motifs.every(({ interval }) => interval?.[0] === interval?.[1]) ? [] : basisOf(stored),
  };
}

/** What formats 1 and 2 have in their intervals. Only format 2 has degrees. */
function basisOf({ method, degrees, progress, motifs, warnings }: Estimates): Note[] {
  const isPlus = method === 'wrw-plus';
  const notes = {
    jackknife:
      "The 95% intervals rest on a jackknife over eight walkers, on the log scale, with Student's t.",
    widening:
      isPlus &&
      (degrees
        ? "Its standard errors were multiplied by 1.3, and that of the network's size by a further 1.17."
        : "Its standard errors were multiplied by 1.15, and that of the network's size by 1.35."),
    'unseen-hubs':
      isPlus &&
      degrees &&
      "For hubs that no walker met, 1.5 times the heaviest sampled account's share of the stars was added as a relative error.",
    'unreadable-accounts':
      progress.unreadable > 0 &&
      'Unreadable accounts were assumed to be hidden at random, and an error was added for which ones are.',
    celebrities:
      warnings.some(({ code }) => code === 'celebrities') &&
      "The intervals allow for error in the platform's counts of accounts too large to list, and for their links that the walk cannot reach.",
    'missed-by-all':
      motifs.some(({ ratio }) => typeof ratio === 'number') &&
      "A ratio's variance was doubled, and leaves out the error of the model of chance.",
  };
  return Object.entries(notes).flatMap(([code, text]) => (text ? [{ code, text }] : []));
}
