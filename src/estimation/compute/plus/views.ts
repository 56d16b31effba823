import { catalogue } from '../../../motifs/catalogue.js';
import { classifier } from '../../../motifs/classify.js';
import { maskOf, neighborSets, pairCount } from '../../../motifs/edge-mask.js';
import { isConnected, membersOf, type SmallGraph, sizeOf } from '../../../motifs/small-graph.js';

/**
 * A base and two or more free nodes, each known only by the members that it touches. Edges among the free
 * nodes cannot be seen, so a view counts one motif together with the denser ones that look the same.
 */
export interface View {
  /** The index of the motif that has no edge among the free nodes. */
  readonly motif: number;
  /** How many times one copy of each motif shows this view. */
  readonly yields: Float64Array;
}

/** One way to see a view from a base: the members that each free node touches, as sets, ascending. */
export interface ViewTerm {
  readonly view: number;
  readonly classes: readonly number[];
}

export interface ViewTable {
  readonly views: readonly View[];
  /** By the edges of the base. */
  readonly terms: readonly (readonly ViewTerm[])[];
}

/** Every view of the motifs of size k from a base of the given size. */
export function deriveViews(k: number, baseSize: number): ViewTable {
  const motifs = catalogue(k);
  const everyMember = (1 << baseSize) - 1;
  const indexOf = new Map<string, number>();
  const views: View[] = [];
  const terms: ViewTerm[][] = [];
  for (let edges = 0; edges < 1 << pairCount(baseSize); edges++) {
    terms.push([]);
    if (!isConnected(neighborSets(baseSize, edges), everyMember)) continue;
    for (const classes of multisets(k - baseSize, 1, everyMember)) {
      const mask = classes.reduce((sum, touched, i) => sum | (touched << pairCount(baseSize + i)), edges);
      const key = viewKey(neighborSets(k, mask), everyMember);
      const view = indexOf.get(key) ?? views.length;
      if (view === views.length)
        views.push({ motif: classifier(k)(mask), yields: new Float64Array(motifs.length) });
      indexOf.set(key, view);
      terms[edges].push({ view, classes });
    }
  }
  motifs.forEach((motif, index) => {
    const graph = neighborSets(k, maskOf(motif.edges));
    for (let base = 1; base < 1 << k; base++) {
      if (sizeOf(base) !== baseSize) continue;
      const view = indexOf.get(viewKey(graph, base));
      if (view !== undefined) views[view].yields[index]++;
    }
  });
  return { views, terms };
}

/** The same for any two numberings of one view. */
function viewKey(graph: SmallGraph, base: number): string {
  const free = membersOf(((1 << graph.length) - 1) & ~base);
  const keys = permutations(membersOf(base)).map((members) => {
    const touchedBy = (node: number): number =>
      members.reduce((set, member, i) => set | (((graph[node] >> member) & 1) << i), 0);
    return `${members.map(touchedBy)}|${free.map(touchedBy).sort((a, b) => a - b)}`;
  });
  return keys.sort()[0];
}

function permutations(items: readonly number[]): number[][] {
  if (items.length === 0) return [[]];
  return items.flatMap((first) =>
    permutations(items.filter((item) => item !== first)).map((rest) => [first, ...rest]),
  );
}

function multisets(size: number, least: number, most: number): number[][] {
  if (size === 0) return [[]];
  const sets: number[][] = [];
  for (let first = least; first <= most; first++) {
    for (const rest of multisets(size - 1, first, most)) sets.push([first, ...rest]);
  }
  return sets;
}
