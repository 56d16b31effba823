import type { Estimates, MotifEstimate } from './estimates.js';

export const SORT_ORDERS = ['id', 'concentration', 'count'] as const;

export interface Selection {
  /** Only motifs of this size. */
  readonly k?: number;
  /** `id` is the catalogue's order. The default is `concentration` when `top` is given, and `id` otherwise. */
  readonly sort?: (typeof SORT_ORDERS)[number];
  /** How many motifs of each size to keep. */
  readonly top?: number;
}

/** Sorts the motifs of each size, largest value first and unknown ones last, and cuts them to the top few. */
export function selectMotifs<Document extends Pick<Estimates, 'motifs'>>(
  document: Document,
  selection: Selection,
): Document {
  const { top, sort = top === undefined ? 'id' : 'concentration' } = selection;
  const sizes = selection.k === undefined ? new Set(document.motifs.map(({ k }) => k)) : [selection.k];
  const motifs = [...sizes].flatMap((k) => {
    const ofSize = document.motifs.filter((motif) => motif.k === k);
    return (sort === 'id' ? ofSize : ofSize.sort(commonestFirst)).slice(0, top);
  });
  return { ...document, motifs };
}

/** Within a size, counts and concentrations give the same order, so either stands in for the other. */
function commonestFirst(a: MotifEstimate, b: MotifEstimate): number {
  return (b.concentration ?? b.count ?? -1) - (a.concentration ?? a.count ?? -1);
}
