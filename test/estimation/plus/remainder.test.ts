import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BaseCounter } from '../../../src/estimation/compute/plus/base-counter.js';
import { EdgeReader } from '../../../src/estimation/compute/plus/edge-reader.js';
import { rankGraph } from '../../../src/estimation/compute/plus/ranked-graph.js';
import { listedDegrees, measure } from '../../../src/estimation/compute/plus/totals.js';
import { triadDensities } from '../../../src/estimation/compute/report/triads.js';
import { renumber } from '../../../src/estimation/evidence/lists.js';
import { ListStore } from '../../../src/estimation/walk/lists/list-store.js';
import { triadsByHand, withDirections } from '../directed.js';
import { everyWindow, expectExact, listsOf, meanReading, rankedOf, small } from './small.js';

const lists = listsOf(small);
const flags = fc.uint8Array({ max: 1, minLength: 20, maxLength: 20 });
const noneKnown = [[new Uint8Array(20)]] as [Uint8Array<ArrayBuffer>][];

/** A known node weighs 1, and another one over its degree for each visit. */
function meanNodeWeights(graph: ReturnType<typeof rankedOf>, known: Uint8Array) {
  const weights = Float64Array.from(known);
  for (const { nodes, frequency } of everyWindow(lists)) {
    const node = graph.rankOf[nodes[0]];
    if (!known[node]) weights[node] += frequency / graph.degrees[node];
  }
  return weights;
}

test.each([0, 1, 3])(
  'for all 29 motifs, any known nodes and an alpha of %i, the known part and the mean remainder add up to the exact count',
  (alpha) => {
    const graph = rankedOf(lists, alpha);
    const counter = new BaseCounter([3, 4, 5]);
    fc.assert(
      fc.property(flags, (known) => expectExact(counter, meanReading(graph, counter, lists, known), small)),
      { seed: 1, numRuns: 5, examples: noneKnown, endOnFailure: true },
    );
  },
);

test('for all 16 triads, any directions and any known nodes, the expectation is the exact count', () => {
  const seen = new Set<number>();
  fc.assert(
    fc.property(flags, fc.nat(), (known, seed) => {
      const digraph = withDirections(small, seed);
      const store = new ListStore();
      for (const [node, list] of lists.entries())
        store.supply(node, list, digraph.directions.subarray(small.offsets[node], small.offsets[node + 1]));
      for (const node of lists.keys()) store.use(node);
      const graph = rankGraph(renumber(store.snapshot()));
      const degrees = listedDegrees(graph, true);
      const counter = new BaseCounter([3], [new EdgeReader(graph, degrees.degrees, true)]);
      const reading = meanReading(graph, counter, lists, known);
      const accounts = { ...degrees, weights: meanNodeWeights(graph, known) };
      const measurement = measure({ frequency: 1, motifs: new Map(), reading, accounts }, false);

      const exact = triadsByHand(digraph);
      for (const [type, count] of exact.entries()) if (count > 0) seen.add(type);
      expect(triadDensities(measurement).map((density) => density * measurement.degreeSum)).toEqual(
        exact.map((count) => expect.closeTo(count, 7)),
      );
      expect([measurement.degreeSum / measurement.meanDegree, measurement.degreeSum]).toEqual([
        expect.closeTo(20, 9),
        expect.closeTo(2 * small.edgeCount, 9),
      ]);
    }),
    { seed: 1, numRuns: 12, examples: [[new Uint8Array(20), 1]], endOnFailure: true },
  );
  expect(seen.size).toBe(16);
});
