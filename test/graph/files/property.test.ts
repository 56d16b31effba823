import { describe, expect, it } from 'vitest';
import { EDGE_FORMATS } from '../../../src/api/formats/edges.js';
import { OUT } from '../../../src/graph/lookup.js';
import { Random } from '../../../src/graph/random.js';
import { EXTRA_COLUMNS, NAMED_LAYOUTS, NUMBERED_LAYOUTS } from './layouts.js';
import { linksIn, linksOf, read } from './support.js';

/** Raise it to search harder. */
const SCALE = Number(process.env.READ_TRIALS_SCALE ?? 1);
const NAMINGS = [
  (i) => i,
  (i) => i + 1,
  (i) => `90071992547409${(i * 37) % 101}3`,
  (i) => `user${i}`,
  (i) => `${'bdklmnrs'[i % 8]}${'aeiou'[i % 5]}${i < 40 ? 'n' : 'x'}`,
];

const pick = (random, items) => items[random.below(items.length)];

function shuffled(random, items) {
  return items
    .map((item) => [random.next(), item])
    .sort((a, b) => a[0] - b[0])
    .map(([, item]) => item);
}

/** A connected graph with up to three further arcs a node, in the order of its sources or in none. */
function randomGraph(random, nodes, leastDensity = 0) {
  const pairs = new Map();
  const add = (a, b) => a !== b && pairs.set(`${a} ${b}`, [a, b]);
  const order = shuffled(random, [...nodes.keys()]);
  for (let i = 1; i < nodes.length; i++) add(...shuffled(random, [order[i], order[random.below(i)]]));
  const further = nodes.length * (leastDensity + random.below(4 - leastDensity));
  for (let i = 0; i < further; i++) add(random.below(nodes.length), random.below(nodes.length));
  const arcs = [...pairs.values()];
  if (random.below(2)) arcs.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  return { nodes, arcs: arcs.map((arc) => arc.map((node) => nodes[node])) };
}

function randomNodes(random) {
  const naming = pick(random, NAMINGS);
  return Array.from({ length: 10 + random.below(30) }, (_, i) => String(naming(i)));
}

const spelled = (arcs) => arcs.map((arc) => arc.join('>')).sort();

/** The links, or undefined if the reader stops and names a flag. */
function linksOrDoubt(content) {
  return linksIn(content).then(
    (links) => links.sort(),
    (error) => void expect(error.message, content).toMatch(/ --[a-z]/),
  );
}

describe('a random graph is read rightly, and nearly always with no flag, from', () => {
  it.each(Object.entries({ ...NAMED_LAYOUTS, ...NUMBERED_LAYOUTS }))('%s', async (name, write) => {
    const random = new Random(1);
    const trials = 12 * SCALE;
    let doubts = 0;
    for (let trial = 0; trial < trials; trial++) {
      const graph = randomGraph(random, randomNodes(random));
      const nameOf = (node) => (name in NUMBERED_LAYOUTS ? graph.nodes.indexOf(node) + 1 : node);
      const links = await linksOrDoubt(write(graph));
      if (links) expect(links, write(graph)).toEqual(spelled(graph.arcs.map((arc) => arc.map(nameOf))));
      else doubts++;
    }
    expect(doubts).toBeLessThanOrEqual(trials / 10);
  });
});

it('extra columns in any position give the right graph or a question, which --columns settles', async () => {
  const random = new Random(2);
  const trials = 250 * SCALE;
  let doubts = 0;
  for (let trial = 0; trial < trials; trial++) {
    // With no header, a tree and a column of small numbers can be two trees, so these graphs have cycles.
    const { arcs } = randomGraph(random, randomNodes(random), 1);
    const ends = pick(random, [['source', 'target'], ['user', 'friend'], ['asker', 'helper'], undefined]);
    const columns = [0, 1].map((end) => ({ name: ends?.[end], end, cell: (_, __, arc) => arc[end] }));
    for (const [name, cell] of shuffled(random, Object.entries(EXTRA_COLUMNS)).slice(0, 1 + random.below(3)))
      columns.splice(name === '' && ends ? 0 : random.below(columns.length + 1), 0, { name, cell });
    const rows = arcs.map((arc, row) => columns.map(({ cell }) => cell(random, row, arc)));
    const mark = pick(random, [',', '\t', ';']);
    const content = [...(ends ? [columns.map(({ name }) => name)] : []), ...rows]
      .map((row) => row.join(mark))
      .join('\n');

    let links = await linksOrDoubt(content);
    if (!links) {
      doubts++;
      const places = [0, 1].map((end) => String(1 + columns.findIndex((column) => column.end === end)));
      links = (await linksIn(content, { columns: ends ?? places })).sort();
    }
    // Over names, a header of unknown words passes for an edge that touches no other.
    expect(
      links.filter((link) => link !== 'asker>helper'),
      content,
    ).toEqual(spelled(arcs));
  }
  expect(doubts).toBeLessThan(0.6 * trials);
});

describe("Waddle's own export reads back whole, whatever the ids, as", () => {
  const IDS = [
    ...[
      '#tag',
      '%x',
      '%23tag',
      '//x',
      '# c',
      '#N/A',
      'NA',
      'null',
      '-',
      '1',
      '1.0',
      '1e+00',
      '007',
      '7',
      '1.23457E+17',
    ],
    ...[
      '=1+1',
      "'=1+1",
      '@ann',
      '-5',
      "'a'",
      'a',
      ' a',
      'a ',
      '"a"',
      'a,b',
      'a;b',
      'a b',
      'a\tb',
      'a\nb',
      'a\r\nb',
      'a\0',
    ],
    ...[
      'Source',
      'Target',
      'source',
      'target',
      'Zo\u00eb',
      'Zoe\u0308',
      '<&>',
      '{}',
      '[1]',
      '(0, 1)',
      '*Vertices 3',
      'graph',
    ],
    ...['2024-01-01', 'a:', '--', '\\', '\\"', '🐧', 'pp', '2', '3', '4', '5', ' ', ','],
  ];
  const degreesOf = (pairs) => {
    const degrees = new Map();
    for (const [from, to] of pairs) {
      degrees.set(from, (degrees.get(from) ?? 0) + 1000);
      degrees.set(to, (degrees.get(to) ?? 0) + 1);
    }
    return [...degrees.values()].sort();
  };

  it.each(['ann', 'Table', 'total', '#x', 'NA'])(
    'an edge list of numbers with %s at either end',
    async (id) => {
      const ring = [
        ['1', '2'],
        ['2', '3'],
        ['3', '4'],
        ['4', '1'],
      ];
      for (const arcs of [
        [[id, '1'], ...ring],
        [['1', id], ...ring],
        [...ring, [id, '1']],
      ]) {
        const text = [...EDGE_FORMATS.edgelist.write(arcs.map((arc) => [...arc, OUT]))].join('');
        expect((await linksIn(text)).map(decodeURIComponent)).toEqual(arcs.map((arc) => arc.join('>')));
      }
    },
  );

  it.each(Object.keys(EDGE_FORMATS))('%s', async (format) => {
    const random = new Random(3);
    for (let trial = 0; trial < 60 * SCALE; trial++) {
      const ids = shuffled(random, IDS).slice(0, trial === 0 ? IDS.length : 2 + random.below(12));
      const { arcs } = randomGraph(random, ids);
      const isDirected = trial % 2 === 0;
      const edges = arcs.map((arc) => [...arc, OUT]);
      const text = [
        ...EDGE_FORMATS[format].write(edges, { isDirected, nodes: ids.map((id) => ({ id })) }),
      ].join('');
      const back = await read(text).catch((error) => expect.fail(`${error.message}\n${text}`));
      const pairs = linksOf({ ...back, labels: [...back.labels.keys()] }).map((link) => link.split('>'));
      expect(degreesOf(pairs), text).toEqual(degreesOf(arcs));
      expect(back.directed).toBe(isDirected || format === 'edgelist');
    }
  });
});
