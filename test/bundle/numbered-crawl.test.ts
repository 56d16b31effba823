import { expect, test } from 'vitest';
import { NumberedCrawl, numberCrawl } from '../../src/bundle/numbered-crawl.js';
import { computeEstimates } from '../../src/estimation/compute/compute.js';
import { Crawl } from '../../src/estimation/crawl.js';
import { makePlan } from '../../src/estimation/make-plan.js';
import { socialGraph } from '../../src/graph/generate.js';
import { degreeOf } from '../../src/graph/graph.js';
import { Random } from '../../src/graph/random.js';
import { platformOf, withDirections } from '../estimation/directed.js';

const SIZE = 1500;
const GRAPH = withDirections(socialGraph({ nodes: SIZE, meanDegree: 6, seed: 1 }), 1);

function crawled(request, celebrityDegree) {
  const platform = platformOf(GRAPH, (node) => degreeOf(GRAPH, node) > celebrityDegree);
  const plan = makePlan({ start: '1000', seed: 5, edges: 'directed', ...request });
  const crawl = Crawl.start(plan);
  const budget = { lookups: 100 };
  while (crawl.advance(budget, Infinity).kind === 'waiting') {
    for (const seed of crawl.wantedDraws()) {
      const random = new Random(seed);
      const ids = Array.from({ length: 20 }, () => String(random.below(SIZE)));
      crawl.supplyDraw(seed, { ids, tried: 20, places: SIZE });
    }
    for (const id of crawl.wanted(budget, 8)) {
      const lookup = Number(id) % 17 === 3 ? { kind: 'unreadable', reason: 'private' } : platform(id);
      const ids = [id, ...(lookup.neighbors ?? [])];
      crawl.supply(id, { ...lookup, labels: { ids, columns: { third: ids.map((each) => `r${each % 3}`) } } });
    }
  }
  return { plan, crawl };
}

// If this fails, an estimator has come to depend on the seed, on the order within a list, or on a key.
test.each([
  ['wrw with celebrities', { method: 'wrw', k: 3 }, 50],
  ['wrw-plus with draws', { k: 5, frame: { perRequest: 20, isFair: true } }, Infinity],
  ['wrw-plus with both', { k: 3, start: undefined, frame: { perRequest: 20, isFair: true } }, 50],
])(
  'a renumbered crawl by %s and private accounts gives the very same estimates',
  (_, request, celebrityDegree) => {
    const { plan, crawl } = crawled(request, celebrityDegree);
    const { head, segments } = numberCrawl(crawl);
    const numbered = new NumberedCrawl({ ...plan, seed: 0 }, head);
    for (const segment of segments) numbered.add(segment);
    const [before, after] = [crawl, numbered.finish()].map((each) => {
      const { seed, warnings, ...estimates } = computeEstimates(each.evidence());
      return { ...estimates, warnings: warnings.map(({ message }) => message.replace(/"\d+"/g, 'id')) };
    });
    expect(before.unreadable.private).toBeGreaterThan(0);
    expect(before.unreadable['too-large'] > 0).toBe(celebrityDegree < Infinity);
    expect(after).toEqual(before);
    const labelled = (each) =>
      Array.from(each.nodes(), ({ degree, labels }) => `${degree} ${labels.third}`).sort();
    expect(labelled(numbered)).toEqual(labelled(crawl));
  },
);
