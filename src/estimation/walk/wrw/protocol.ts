import { catalogue, type Motif } from '../../../motifs/catalogue.js';
import { maskOf, neighborSets, pairBit } from '../../../motifs/edge-mask.js';
import { countLandings, type Tree, treesOf } from './trees.js';

/** How one motif is counted. */
export interface Rule {
  /** The draw that finds it: a spanning tree that holds one of its longest paths. */
  readonly tree: Tree;
  /** How many outcomes of that draw land on one copy of the motif. The paper's P_r · P_w / Z. */
  readonly divisor: number;
}

const rulesBySize = new Map<number, readonly Rule[]>();

/** The rule for each motif of the catalogue. Motifs with the same tree share its draw. */
export function rulesOf(k: number): readonly Rule[] {
  let rules = rulesBySize.get(k);
  if (!rules) {
    const trees = treesOf(k);
    rules = catalogue(k).map((motif) => firstRule(trees, motif));
    rulesBySize.set(k, rules);
  }
  return rules;
}

function firstRule(trees: readonly Tree[], motif: Motif): Rule {
  const tree = trees.find((each) => countLandings(each, motif, { enough: 1 }) > 0);
  if (!tree) throw new RangeError(`Motif ${motif.id} has no spanning tree.`);
  let divisor: number | undefined;
  return {
    tree,
    // Only an estimate needs it, and at k 8 it is too slow for the thread that walks.
    get divisor(): number {
      divisor ??= countLandings(tree, motif);
      return divisor;
    },
  };
}

/** An edge is known from either end, so the last waddled node is never looked up. All the others are. */
export function lookupsOf({ parents, windowLength }: Tree): number {
  return Math.max(0, parents.length - windowLength - 1);
}

/** The motifs of one size that a job measures. */
export interface SizeProtocol {
  readonly k: number;
  /** Motifs of all sizes share one row of totals. This size's first motif has this place in it. */
  readonly firstSlot: number;
  /** The chosen motifs, and those that cost no lookup of their own. */
  readonly measured: readonly boolean[];
}

export function protocolOf(sizes: readonly number[], chosen?: readonly string[]): SizeProtocol[] {
  const ids = chosen && new Set(chosen);
  const isChosen = (motif: Motif): boolean => ids?.has(motif.id) ?? true;
  let nextSlot = 0;
  return sizes
    .filter((k) => catalogue(k).some(isChosen))
    .map((k) => {
      const measured = catalogue(k).map((motif, i) => isChosen(motif) || lookupsOf(rulesOf(k)[i].tree) === 0);
      nextSlot += measured.length;
      return { k, firstSlot: nextSlot - measured.length, measured };
    });
}

/** The slot of the measured motif that each edge mask of a tree's nodes stands for. */
export function slotsByMask(tree: Tree, { k, firstSlot, measured }: SizeProtocol): Map<number, number> {
  const slots = new Map<number, number>();
  catalogue(k).forEach((motif, index) => {
    if (!measured[index] || rulesOf(k)[index].tree !== tree) return;
    const neighbors = neighborSets(k, maskOf(motif.edges));
    const visit = (nodes: Uint8Array): void => {
      let mask = 0;
      for (let j = 1; j < k; j++) {
        for (let i = 0; i < j; i++) if ((neighbors[nodes[j]] >> nodes[i]) & 1) mask |= pairBit(i, j);
      }
      slots.set(mask, firstSlot + index);
    };
    countLandings(tree, motif, { visit });
  });
  return slots;
}
