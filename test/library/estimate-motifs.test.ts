import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { estimateGraph, randomStart } from '../../src/estimation/local.js';
import { followsFrom } from '../../src/graph/digraph.js';
import { socialGraph } from '../../src/graph/generate.js';
import { neighborsOf } from '../../src/graph/graph.js';
import { IN, OUT } from '../../src/graph/lookup.js';
import { networkUnder } from '../../src/graph/network.js';
import { Random } from '../../src/graph/random.js';
import * as library from '../../src/index.js';
import { countExactly } from '../../src/motifs/exact/count.js';

const { estimateMotifs } = library;
const graph = socialGraph({ nodes: 3000 });
const friendsOf = async (id) => neighborsOf(graph, Number(id));
const options = { start: 0, k: 3, seed: 1, stop: { lookups: 300 } };

it('exports one function', () => {
  expect(Object.keys(library)).toEqual(['estimateMotifs']);
});

it('stops at the precision asked for, near the exact value', async () => {
  const [wedges, triangles] = countExactly(graph, 3);
  const { motifs, progress } = await estimateMotifs(friendsOf, { ...options, stop: { relativeError: 0.2 } });
  const { concentration, interval } = motifs[1];
  expect(progress.lookups).toBeLessThan(graph.nodeCount);
  expect(interval[1] / concentration).toBeLessThanOrEqual(1.2);
  expect(Math.abs(concentration / (triangles / (wedges + triangles)) - 1)).toBeLessThan(0.3);
});

it('asks once for each list, a few at a time, and gives one result whatever the timing', async () => {
  const random = new Random(3);
  const asked = [];
  let [inFlight, mostInFlight] = [0, 0];
  const slowAndShuffled = async (id) => {
    asked.push(id);
    mostInFlight = Math.max(mostInFlight, ++inFlight);
    for (let turns = random.below(5); turns >= 0; turns--) await nextTurn();
    inFlight--;
    return new Set([...(await friendsOf(id))].reverse().map(BigInt));
  };
  const result = await estimateMotifs(slowAndShuffled, { ...options, concurrency: 3 });
  expect(result).toEqual(await estimateMotifs(friendsOf, { ...options, concurrency: 1 }));
  expect([asked.length, new Set(asked).size, mostInFlight]).toEqual([300, 300, 3]);
});

it.each(['mutual', 'either', 'directed'])(
  'gives from both lists what a file gives under %s',
  async (edges) => {
    const follows = followsFrom(graph);
    const network = networkUnder(follows, edges);
    const side = (node, bit) =>
      neighborsOf(follows, node).filter((_, i) => follows.directions[follows.offsets[node] + i] & bit);
    const bothLists = (id) => ({
      following: [...side(+id, OUT), ...side(+id, OUT)],
      followers: side(+id, IN).reverse(),
    });
    const start = network.nodes[randomStart(network.graph, 1)];
    expect(await estimateMotifs(bothLists, { ...options, start, edges })).toEqual(
      estimateGraph(network.graph, { ...options, edges, draws: false }),
    );
  },
);

it('needs no start when it can draw, and then describes every account that has a link', async () => {
  // Two copies of the graph, which no link joins, and as many accounts again with no link.
  const n = graph.nodeCount;
  const twoCopies = (id) =>
    id >= 2 * n ? [] : Array.from(neighborsOf(graph, id % n), (other) => other + id - (id % n));
  const draw = async (count, seed) => {
    const random = new Random(seed);
    return { ids: Array.from({ length: count }, () => random.below(3 * n)), total: 3 * n };
  };
  const run = (concurrency) =>
    estimateMotifs((id) => twoCopies(Number(id)), {
      k: 3,
      seed: 1,
      stop: { lookups: 1200 },
      draw,
      concurrency,
    });
  const result = await run(1);
  expect(Math.abs(result.network.nodes / (2 * n) - 1)).toBeLessThan(0.2);
  expect(result.draws.largestUnseenDegree).toBeGreaterThan(0);
  expect(await run(5)).toEqual(result);
});

it('measures groups from a function, and drops a label of too many values without losing the crawl', async () => {
  const labels = async (id) => ({ third: id % 3 === 0, own: id, rare: id % 4 === 0 ? 'yes' : undefined });
  const { groups, motifs, warnings } = await estimateMotifs(friendsOf, { ...options, labels });
  const shareOf = (name, value) =>
    groups.find(({ label }) => label === name).values.find((group) => group.value === value).share;
  expect(groups).toHaveLength(2);
  expect(Math.abs(shareOf('third', 'true') - 1 / 3)).toBeLessThan(0.15);
  expect(Math.abs(shareOf('rare', null) - 3 / 4)).toBeLessThan(0.15);
  expect(warnings.at(-1)).toEqual({ code: 'label-left-out', message: expect.stringContaining('"own"') });
  expect(motifs).toEqual((await estimateMotifs(friendsOf, options)).motifs);
});

it('takes null for an account that cannot be read', async () => {
  const withPrivate = (id) => (id.endsWith('7') ? null : friendsOf(id));
  expect((await estimateMotifs(withPrivate, options)).progress.unreadable).toBeGreaterThan(10);
  await expect(estimateMotifs(withPrivate, { ...options, start: 7 })).rejects.toMatchObject({
    code: 'start-private',
  });
});

it("rejects with the function's own error", async () => {
  const outage = new Error('down');
  let calls = 0;
  const failing = (id) => (++calls === 200 ? Promise.reject(outage) : friendsOf(id));
  await expect(estimateMotifs(failing, options)).rejects.toBe(outage);
  expect(calls).toBeLessThan(210);
});

it('rejects when aborted, though a call never returns', async () => {
  const controller = new AbortController();
  const running = estimateMotifs(() => new Promise(() => {}), { ...options, signal: controller.signal });
  controller.abort(new Error('enough'));
  await expect(running).rejects.toThrow('enough');
});

it.each([
  [friendsOf, { stop: undefined }, 'stop needs at least one'],
  [friendsOf, { stop: { seconds: 5 } }, 'no stop rule "seconds"'],
  [friendsOf, { stop: { lookups: -1 } }, 'stop.lookups must be'],
  [friendsOf, { sead: 1 }, 'no option "sead"'],
  [friendsOf, { start: undefined }, 'Give start, an account to begin from, or draw'],
  [friendsOf, { draw: true }, 'draw must be a function'],
  [friendsOf, { draw: () => 7 }, 'What draw gave must be an array of ids'],
  [friendsOf, { labels: () => 'de' }, 'must be a plain object'],
  [friendsOf, { labels: () => ({ since: new Date() }) }, 'have a since that is no string'],
  [friendsOf, { k: 9 }, 'from 3 to 8'],
  [friendsOf, { edges: 'both' }, 'edges must be one of'],
  [friendsOf, { edges: 'directed' }, 'has no direction'],
  [() => ({ following: [], followers: [] }), {}, 'the option edges is needed'],
  [() => ({ following: [] }), { edges: 'either' }, '"followers" of "0" must be an array'],
  [async () => {}, {}, 'must be an array of ids, or null'],
  [async () => [{ id: 1 }], {}, 'The list of "0" has {"id":1}'],
  [async () => [2 ** 60], {}, 'a safe integer'],
])('names what is wrong with bad input %#', async (lookUp, change, message) => {
  await expect(estimateMotifs(lookUp, { ...options, ...change })).rejects.toThrow(message);
});
