import { degreeSampleOf } from '../chance/degrees.js';
import { expectedCounts, type Family, hasExpectedCounts } from '../chance/expected.js';
import { isOnlyNetwork, ratioOf, ratioProfile } from '../chance/profile.js';
import type {
  DegreeDistributions,
  Estimates,
  LabelEstimate,
  MotifEstimate,
  NetworkEstimate,
  PatternEstimate,
  TriadEstimate,
} from '../estimation/estimates.js';
import { byId, GROUP_STATISTICS, idsOf, networkFigures } from '../estimation/statistics/declarations.js';
import { inValueOrder, patternFields } from '../estimation/statistics/document.js';
import { exactFigure, fieldsOf } from '../estimation/statistics/figure.js';
import type { DegreeSample } from '../graph/degree-sample.js';
import { type Graph, isDigraph } from '../graph/graph.js';
import type { EdgeRule, Labels } from '../graph/lookup.js';
import { catalogue } from '../motifs/catalogue.js';
import { motifCensus } from '../motifs/exact/count.js';
import { degreeShares } from '../motifs/exact/degrees.js';
import { measureGroups } from '../motifs/exact/groups.js';
import { measureNetwork } from '../motifs/exact/network.js';
import { rankByDegree } from '../motifs/exact/ranked.js';
import { triadCensus } from '../motifs/exact/triad-census.js';
import { FIRST_CONNECTED_TRIAD, TRIADS } from '../motifs/triads.js';
import { VERSION } from '../version.js';

interface Exact {
  /** Every digit of the count. Above 2⁵³ `count` is the nearest number that JavaScript holds. */
  readonly exactCount: string;
}

/** An estimates document whose intervals have no width. */
export interface ExactDocument extends Omit<Estimates, 'method' | 'seed'> {
  readonly method: 'exact';
  readonly seed: null;
  readonly motifs: readonly (MotifEstimate & Exact)[];
  readonly triads?: readonly (TriadEstimate & Exact)[];
  readonly version: string;
}

/** A digraph gets its triads too. `edges` is the rule by which the graph was made. Row i of `labels` is node i. */
export function exactDocument(
  component: Graph,
  sizes: readonly number[],
  edges?: EdgeRule,
  labels?: Labels,
): ExactDocument {
  const graph = rankByDegree(component);
  const sample = degreeSampleOf(graph);
  return {
    method: 'exact',
    seed: null,
    progress: { steps: 0, lookups: graph.nodeCount, unreadable: 0 },
    edges,
    motifs: sizes.flatMap((k) => withCounts(catalogue(k), motifCensus(graph, k), k, sample)),
    triads: isDigraph(graph) ? withCounts(TRIADS, triadCensus(graph), 'triads', sample) : undefined,
    network: exactNetwork(graph),
    degrees: exactDegrees(graph),
    groups: labels && exactGroups(component, labels),
    basis: [],
    warnings: sizes
      .filter((k) => k > graph.nodeCount)
      .map((k) => ({
        code: 'component-too-small',
        message: `The component has ${graph.nodeCount} nodes, and so no motif of ${k}.`,
      })),
    version: VERSION,
  };
}

/** Patterns before the first connected one have no concentration or expected count, and no part in the others'. */
function withCounts<Pattern extends { readonly id: string }>(
  patterns: readonly Pattern[],
  census: readonly bigint[],
  family: Family,
  sample: DegreeSample,
): (Pattern & PatternEstimate & Exact)[] {
  const first = family === 'triads' ? FIRST_CONNECTED_TRIAD : 0;
  const connected = census.slice(first).map(Number);
  const total = Number(census.slice(first).reduce((sum, count) => sum + count));
  const isModelled = hasExpectedCounts(family);
  const expected = !isModelled
    ? []
    : isOnlyNetwork(sample, family)
      ? connected
      : expectedCounts(sample, family);
  const profile = isModelled ? ratioProfile(connected, expected) : [];
  return patterns.map((pattern, index) => {
    const count = Number(census[index]);
    const figures = {
      concentration: exactFigure(index < first ? null : count / total),
      count: exactFigure(count),
      expected: exactFigure(expected[index - first] ?? null),
      ratio: exactFigure(ratioOf(count, expected[index - first])),
    };
    return { ...pattern, ...patternFields(figures, profile[index - first]), exactCount: `${census[index]}` };
  });
}

function exactNetwork(graph: Graph): NetworkEstimate {
  const values = measureNetwork(graph);
  return fieldsOf(byId(networkFigures(isDigraph(graph)), (id) => exactFigure(values[id] ?? null)));
}

function exactDegrees(graph: Graph): DegreeDistributions {
  const entries = Object.entries(degreeShares(graph)).map(([kind, shares]) => [
    kind,
    shares.map(({ degree, share }) => ({ degree, ...fieldsOf({ share: exactFigure(share) }) })),
  ]);
  return { total: [], ...Object.fromEntries(entries) };
}

function exactGroups(graph: Graph, { columns }: Labels): LabelEstimate[] {
  return Object.keys(columns)
    .sort()
    .map((label) => {
      const present = new Set(columns[label]);
      const values = inValueOrder([...present].filter((value) => value !== null)).filter((value) =>
        present.has(value),
      );
      const { groups, mixing, assortativity } = measureGroups(graph, columns[label], values);
      return {
        label,
        ...fieldsOf({ assortativity: exactFigure(assortativity) }),
        values: values.map((value, group) => ({
          value,
          ...fieldsOf(byId(idsOf(GROUP_STATISTICS), (id) => exactFigure(groups[group][id]))),
        })),
        mixing: values.flatMap((from, row) =>
          values.map((to, column) => ({
            from,
            to,
            ...fieldsOf({ share: exactFigure(mixing[row][column]) }),
          })),
        ),
      };
    });
}
