import type { DegreeSample } from '../../../../graph/degree-sample.js';
import { degreeOf } from '../../../../graph/graph.js';
import { OUT, reversed } from '../../../../graph/lookup.js';
import type { Evidence } from '../../../evidence/evidence.js';
import type { CrawledLists } from '../../../evidence/lists.js';
import { addLinks, type Degrees, emptyDegrees, joinSamples } from '../../report/accounts.js';
import { sumOf } from '../../report/sums.js';
import { DEGREE_PRODUCTS } from '../edge-reader.js';
import type { RankedGraph } from '../ranked-graph.js';
import type { Totals } from '../totals.js';
import { addCircle, type Circle, circleOf } from './circles.js';
import { CelebrityDegrees, type Perturbation } from './degrees.js';
import { CelebrityLinks } from './links.js';
import { CelebrityReader } from './reader.js';
import { Terms } from './terms.js';

/**
 * An account that is linked to celebrities alone is out of a walk's reach. The celebrities' degrees, less the
 * links that the walk accounts for, tell how many such links there are. This says how they fall together: like
 * those of the accounts that are only just in reach, like those of all in reach, or one to an account.
 */
export type OutOfReach = 'like-nearest' | 'like-all' | 'leaves';

export interface Scenario {
  readonly perturbation?: Perturbation;
  readonly outOfReach?: OutOfReach;
  /** Takes a gap that is out of all proportion to the accounts only just in reach for an error in the counts. */
  readonly doubtsCounts?: boolean;
  /** Takes every follow of a celebrity to be returned, where no pair test has measured that. */
  readonly allReturned?: boolean;
}

/** An account with no more listed neighbours than this is only just in reach. */
const NEAREST_DEGREE = 2;
/** The accounts out of reach may well have this many times the links of those. */
const PLAUSIBLE_GAP = 2;

/** Adds the celebrities to what has been counted among the listed accounts. */
export class CelebrityCounter {
  readonly links: CelebrityLinks;
  readonly degrees: CelebrityDegrees;
  readonly reader: CelebrityReader;
  /** A first guess at the celebrities' degrees, from the links that the lists show and no weights. */
  readonly sizes: Float64Array;
  private readonly circles: readonly Circle[];
  private readonly ownCircles: readonly Circle[];
  /** For each celebrity, the indices of the circles that hold it. */
  private readonly circlesWith: number[][];
  /** For each circle, an account with just its links. The last has one link. */
  private readonly unreached: Degrees;

  constructor(
    evidence: Evidence,
    lists: CrawledLists,
    graph: RankedGraph,
    private readonly listed: Degrees,
  ) {
    const links = new CelebrityLinks(evidence.celebrities, evidence.plan.edges);
    const linked = [...listed.degrees.keys()].filter((node) => degreeOf(graph.toCelebrities, node) > 0);
    this.links = links;
    this.degrees = new CelebrityDegrees(evidence, lists);
    this.circles = linked.map((node) => circleOf(node, graph.toCelebrities, links));
    this.ownCircles = links.sets.map((_, place) => circleOf(place, links, links));
    this.circlesWith = links.sets.map(() => []);
    this.unreached = emptyDegrees(linked.length + 1, listed.directed !== undefined);
    this.circles.forEach(({ places, directions }, index) => {
      for (const [i, place] of places.entries()) {
        this.circlesWith[place].push(index);
        addLinks(this.unreached, index, directions[i]);
      }
    });
    addLinks(this.unreached, linked.length, OUT);
    this.sizes = this.degrees.estimate(
      this.walkedDegrees(
        listed.degrees.map(() => 1),
        1,
      ),
    ).degrees;
    this.reader = new CelebrityReader(graph, links, listed.degrees, this.sizes);
  }

  /** Gives the totals of the whole network, and the share of the celebrities' links that are out of reach. */
  addTo(
    totals: Totals,
    { perturbation, outOfReach = 'like-nearest', doubtsCounts, allReturned }: Scenario = {},
  ): Totals & { unreachedShare: number } {
    const { frequency, accounts } = totals;
    const walked = this.walkedDegrees(accounts.weights, frequency);
    const celebrities = this.degrees.estimate(walked, perturbation, allReturned);
    if (doubtsCounts)
      this.degrees.moveToward(celebrities, walked, this.unexplainedShare(celebrities, walked, totals));
    const { degrees } = celebrities;
    const linkEnds = sumOf([...degrees]);
    const gap = Math.max(0, linkEnds - sumOf([...walked.degrees]));
    const unreached = this.weighUnreached(accounts.weights, gap * frequency, outOfReach);

    const terms = new Terms();
    const reading = totals.reading.slice();
    const add = (circle: Circle, weight: number, degree: number, isOwn = false): void => {
      if (weight !== 0) addCircle(terms, reading, { circle, weight, degree, isOwn }, degrees);
    };
    this.reader.addTo(terms, reading, degrees);
    this.circles.forEach((circle, index) => {
      add(circle, accounts.weights[circle.node], this.listed.degrees[circle.node]);
      add(circle, unreached[index], circle.places.length);
    });
    for (const circle of this.ownCircles) add(circle, frequency, degrees[circle.node], true);
    reading[DEGREE_PRODUCTS] +=
      (unreached[this.circles.length] * sumOf(Array.from(degrees, (d) => d * d))) / linkEnds;
    this.addSharedFollowers(terms, accounts.weights, unreached, frequency);

    const motifs = [...totals.motifs].map(([k, counts]): [number, Float64Array] => {
      const more = terms.motifs(k);
      return [k, counts.map((count, motif) => count + (more[motif] ?? 0))];
    });
    const samples: DegreeSample[] = [
      accounts,
      { ...celebrities, weights: degrees.map(() => frequency) },
      { ...this.unreached, weights: unreached },
    ];
    return {
      frequency,
      motifs: new Map(motifs),
      reading,
      accounts: joinSamples(samples),
      unreachedShare: gap / linkEnds,
    };
  }

  private unexplainedShare(counted: Degrees, walked: Degrees, { accounts, frequency }: Totals): number {
    const gap = sumOf([...counted.degrees]) - sumOf([...walked.degrees]);
    const nearest = this.circles.filter((circle) => this.isNearest(circle));
    const links =
      sumOf(nearest.map(({ node, places }) => accounts.weights[node] * places.length)) / frequency;
    return gap > 0 ? Math.max(0, 1 - (PLAUSIBLE_GAP * links) / gap) : 0;
  }

  private isNearest({ node, places }: Circle): boolean {
    return this.listed.degrees[node] - places.length <= NEAREST_DEGREE;
  }

  private walkedDegrees(weights: Float64Array, frequency: number): Required<Degrees> {
    const walked = emptyDegrees(this.links.count, true) as Required<Degrees>;
    for (const { node, places, directions } of this.circles) {
      for (let i = 0; i < places.length; i++)
        addLinks(walked, places[i], reversed(directions[i]), weights[node] / frequency);
    }
    for (const { node, directions } of this.ownCircles)
      for (const direction of directions) addLinks(walked, node, direction);
    return walked;
  }

  private weighUnreached(weights: Float64Array, links: number, model: OutOfReach): Float64Array {
    const { circles } = this;
    const like = Float64Array.from(this.unreached.degrees, (_, index) => {
      if (model === 'leaves' || index === circles.length) return 0;
      const { node } = circles[index];
      return model === 'like-all' || this.isNearest(circles[index]) ? weights[node] : 0;
    });
    if (!like.some(Boolean)) like[circles.length] = 1;
    const scale =
      links / like.reduce((sum, weight, index) => sum + weight * this.unreached.degrees[index], 0);
    return like.map((weight) => weight * scale);
  }

  /** Any two accounts that share two celebrities make a diamond with them, or a cycle if those are not linked. */
  private addSharedFollowers(
    terms: Terms,
    weights: Float64Array,
    unreached: Float64Array,
    frequency: number,
  ): void {
    const { links, circles } = this;
    const sums = new Float64Array(links.count);
    const squares = new Float64Array(links.count);
    this.circlesWith.forEach((indices, first) => {
      for (const index of indices) {
        const { node, places } = circles[index];
        for (let i = 0; i < places.length; i++) {
          sums[places[i]] += weights[node] + unreached[index];
          squares[places[i]] += weights[node] ** 2 + unreached[index] * frequency;
        }
      }
      for (let second = 0; second < first; second++) {
        terms[links.direction(first, second) ? 'diamonds' : 'cycles'] +=
          (sums[second] ** 2 - squares[second]) / 2 / frequency;
      }
      sums.fill(0);
      squares.fill(0);
    });
  }
}
