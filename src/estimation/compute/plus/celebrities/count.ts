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
import { CelebrityDegrees, type Perturbation } from './degrees.js';
import { addEgoNetwork, type EgoNetwork, egoNetworkOf } from './ego-networks.js';
import { CelebrityLinks } from './links.js';
import { CelebrityReader } from './reader.js';
import { Terms } from './terms.js';

/**
 * Steps never lead to an account that is linked to celebrities alone. Such accounts hold the gap G = Σ D − Σ W, where D
 * is a celebrity's degree by its counts and W the Horvitz–Thompson estimate of it from the listed accounts. Their
 * links are imputed: copied from the peripheral accounts, copied from all accounts, or one to an account.
 */
export type OutOfReach = 'like-peripheral' | 'like-all' | 'leaves';

/** One case of the sensitivity analysis. The estimate itself is the empty one. */
export interface Scenario {
  readonly perturbation?: Perturbation;
  readonly outOfReach?: OutOfReach;
  /** Takes the part of the gap above `PLAUSIBLE_GAP` · P to be an error in the counts, and lowers the degrees by it. */
  readonly blamesCounts?: boolean;
  /** Takes every follow of a celebrity to be returned, where no pair test has measured that. */
  readonly allReturned?: boolean;
}

/** An account is peripheral if at most this many of its neighbours are not celebrities. */
const PERIPHERAL_DEGREE = 2;
/** The gap is plausible up to this multiple of P, the number of links from peripheral accounts to celebrities. */
const PLAUSIBLE_GAP = 2;

/** Adds the celebrities to what has been counted among the listed accounts. */
export class CelebrityCounter {
  readonly links: CelebrityLinks;
  readonly degrees: CelebrityDegrees;
  readonly reader: CelebrityReader;
  /** The celebrities' degrees before any weights are known, with each listed account standing for itself alone. */
  readonly sizes: Float64Array;
  private readonly egos: readonly EgoNetwork[];
  private readonly celebrityEgos: readonly EgoNetwork[];
  /** For each celebrity, the indices of the egos that have it as an alter. */
  private readonly egosWith: number[][];
  /** The imputed accounts: for each ego, one with its links to celebrities and no others. The last has one link. */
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
    this.egos = linked.map((node) => egoNetworkOf(node, graph.toCelebrities, links));
    this.celebrityEgos = links.sets.map((_, celebrity) => egoNetworkOf(celebrity, links, links));
    this.egosWith = links.sets.map(() => []);
    this.unreached = emptyDegrees(linked.length + 1, listed.directed !== undefined);
    this.egos.forEach(({ alters, directions }, index) => {
      for (const [i, celebrity] of alters.entries()) {
        this.egosWith[celebrity].push(index);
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
    { perturbation, outOfReach = 'like-peripheral', blamesCounts, allReturned }: Scenario = {},
  ): Totals & { unreachedShare: number } {
    const { frequency, accounts } = totals;
    const walked = this.walkedDegrees(accounts.weights, frequency);
    const celebrities = this.degrees.estimate(walked, perturbation, allReturned);
    if (blamesCounts)
      this.degrees.moveToward(celebrities, walked, this.unexplainedShare(celebrities, walked, totals));
    const { degrees } = celebrities;
    const linkEnds = sumOf([...degrees]);
    const gap = Math.max(0, linkEnds - sumOf([...walked.degrees]));
    const unreached = this.weighUnreached(accounts.weights, gap * frequency, outOfReach);

    const terms = new Terms();
    const reading = totals.reading.slice();
    const add = (ego: EgoNetwork, weight: number, degree: number, isCelebrity = false): void => {
      if (weight !== 0) addEgoNetwork(terms, reading, { ego, weight, degree, isCelebrity }, degrees);
    };
    this.reader.addTo(terms, reading, degrees);
    this.egos.forEach((ego, index) => {
      add(ego, accounts.weights[ego.node], this.listed.degrees[ego.node]);
      add(ego, unreached[index], ego.alters.length);
    });
    for (const ego of this.celebrityEgos) add(ego, frequency, degrees[ego.node], true);
    reading[DEGREE_PRODUCTS] +=
      (unreached[this.egos.length] * sumOf(Array.from(degrees, (d) => d * d))) / linkEnds;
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

  /** max(0, 1 − `PLAUSIBLE_GAP` · P / G). */
  private unexplainedShare(counted: Degrees, walked: Degrees, { accounts, frequency }: Totals): number {
    const gap = sumOf([...counted.degrees]) - sumOf([...walked.degrees]);
    const peripheral = this.egos.filter((ego) => this.isPeripheral(ego));
    const links =
      sumOf(peripheral.map(({ node, alters }) => accounts.weights[node] * alters.length)) / frequency;
    return gap > 0 ? Math.max(0, 1 - (PLAUSIBLE_GAP * links) / gap) : 0;
  }

  private isPeripheral({ node, alters }: EgoNetwork): boolean {
    return this.listed.degrees[node] - alters.length <= PERIPHERAL_DEGREE;
  }

  /** W for each celebrity: the weights of the listed accounts that name it, plus its links to other celebrities. */
  private walkedDegrees(weights: Float64Array, frequency: number): Required<Degrees> {
    const walked = emptyDegrees(this.links.count, true) as Required<Degrees>;
    for (const { node, alters, directions } of this.egos) {
      for (let i = 0; i < alters.length; i++)
        addLinks(walked, alters[i], reversed(directions[i]), weights[node] / frequency);
    }
    for (const { node, directions } of this.celebrityEgos)
      for (const direction of directions) addLinks(walked, node, direction);
    return walked;
  }

  /** Weights for the imputed accounts, in proportion to those of their models, that give them `links` links in all. */
  private weighUnreached(weights: Float64Array, links: number, model: OutOfReach): Float64Array {
    const { egos } = this;
    const like = Float64Array.from(this.unreached.degrees, (_, index) => {
      if (model === 'leaves' || index === egos.length) return 0;
      const { node } = egos[index];
      return model === 'like-all' || this.isPeripheral(egos[index]) ? weights[node] : 0;
    });
    if (!like.some(Boolean)) like[egos.length] = 1;
    const scale =
      links / like.reduce((sum, weight, index) => sum + weight * this.unreached.degrees[index], 0);
    return like.map((weight) => weight * scale);
  }

  /**
   * Any two accounts that share two celebrities make a diamond with them, or a cycle if those are not linked. The pairs
   * among accounts of weights w are estimated by ((Σ w)² − Σ w²) / 2.
   */
  private addSharedFollowers(
    terms: Terms,
    weights: Float64Array,
    unreached: Float64Array,
    frequency: number,
  ): void {
    const { links, egos } = this;
    const sums = new Float64Array(links.count);
    const squares = new Float64Array(links.count);
    this.egosWith.forEach((indices, first) => {
      for (const index of indices) {
        const { node, alters } = egos[index];
        for (let i = 0; i < alters.length; i++) {
          sums[alters[i]] += weights[node] + unreached[index];
          squares[alters[i]] += weights[node] ** 2 + unreached[index] * frequency;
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
