import { EDGE_RULES } from '../../src/graph/lookup.js';
import { PLATFORM, platformFile } from '../directed/platform-files.js';
import { atLeast, atMost, report } from '../service/report.js';
import { atRowBudgets, type Experiment } from './compare.js';
import { COPY_COUNT } from './graphs.js';
import { filesOf, type Row, type Setting, withTruth } from './rows.js';
import { geometricMean, mean, median, type Score } from './score.js';
import { figure, gainOf, markdownTable, percent } from './tables.js';

type Bench = Omit<Experiment, 'rows' | 'methods'>;

const K = 4;
const PLUS = 'wrw-plus';
const NO_CAP = 1e6;
const CELEBRITY_REQUESTS = 6000;
const PLATFORM_REQUESTS = 100_000;

/** Undirected lists at 100 entries a request, with no counts. */
export async function measureRequests(
  folder: string,
  bench: Bench,
): Promise<{ table: string; scores: Score[] }> {
  const setting = (name: string, requests: number): Setting => ({
    ...filesOf(folder, name),
    k: K,
    budget: { requests },
    platform: { as: 'plain', counts: false },
  });
  const copies = (requests: number): Setting => ({
    ...setting('soc-Slashdot0811', requests),
    graph: `soc-Slashdot0811 × ${COPY_COUNT}`,
    form: 'copies',
  });
  const rows = await withTruth([
    setting('digg-friends', 2600),
    setting('com-amazon', 3300),
    setting('catster-households', 3000),
    setting('soc-Epinions1.directed', 1500),
    copies(3000),
    copies(10_000),
  ]);
  const scores = await atRowBudgets({ ...bench, rows, methods: ['wrw', PLUS] });
  const undrawn = rows.map(
    (row): Row => ({ ...row, platform: { as: 'plain', counts: false, draws: false } }),
  );
  const without = (await atRowBudgets({ ...bench, rows: undrawn, methods: [PLUS] })).map((score, i) => ({
    ...score,
    row: rows[i],
  }));
  const judge = (plus: readonly Score[], words: string, target: number): string[][] => {
    const gains = plus.map((score) => gainOf(score, scores));
    report(`gain ${words}`, figure(geometricMean(gains)), atLeast(geometricMean(gains), target));
    report(`least gain of a row ${words}`, figure(Math.min(...gains)), atLeast(Math.min(...gains), 1.5));
    return [
      ...plus.map((score, i) => [percent(score.errorOfRun), figure(gains[i]), heldCell(score)]),
      ['', figure(geometricMean(gains)), percent(mean(plus.flatMap(({ held }) => held)))],
    ];
  };
  const [drawing, walking] = [judge(ofPlus(scores), 'with draws', 17), judge(without, 'without draws', 16)];
  const baselines = scores
    .filter(({ method }) => method !== PLUS)
    .map(({ row, errorOfRun }) => [
      row.graph,
      row.budget.requests?.toLocaleString('en') ?? '',
      percent(errorOfRun),
    ]);
  const table = markdownTable(
    [
      'graph',
      'requests',
      '`wrw`',
      '`wrw-plus`',
      'gain',
      'held (reliable)',
      'with `--no-draws`',
      'gain',
      'held (reliable)',
    ],
    [...baselines, ['all', '', '']].map((line, i) => [...line, ...drawing[i], ...walking[i]]),
  );
  return { table, scores };
}

/** Judges the intervals of `wrw-plus` over the rows of both kinds of budget. */
export function reportIntervals(all: readonly Score[]): void {
  const scores = ofPlus(all);
  const least = Math.min(...scores.map(({ held }) => mean(held)));
  const pooled = mean(scores.flatMap(({ held }) => held));
  const width = median(scores.map((score) => score.width));
  const reliable =
    scores.flatMap(({ held }) => held).length /
    scores.reduce((sum, { held, unreliableShare }) => sum + held.length / (1 - unreliableShare), 0);
  report('intervals that hold, on the worst row', percent(least), atLeast(least, 0.85, '85%'));
  report('intervals that hold, pooled', percent(pooled), atLeast(pooled, 0.92, '92%'));
  report('median width', figure(width), atMost(width, 1.5));
  report('values marked reliable', percent(reliable), atLeast(reliable, 0.6, '60%'));
}

/** With a cap that the largest accounts pass, against `wrw` with none. */
export async function measureCelebrities(folder: string, bench: Bench): Promise<string> {
  const capped = (name: string, form: Setting['form'], maxPages: number): Setting => ({
    ...filesOf(folder, name),
    form,
    k: K,
    budget: { requests: CELEBRITY_REQUESTS },
    platform: { as: 'bluesky', edges: 'either', maxPages },
  });
  const rows = await withTruth([
    capped('soc-Epinions1.directed', 'either', 5),
    capped('musae-github', 'follows', 10),
    capped('catster-households', 'follows', 10),
    capped('mastodon-ego.directed', 'either', 50),
  ]);
  const lines: string[][] = [];
  for (const [i, row] of rows.entries()) {
    const { maxPages = NO_CAP } = row.platform ?? {};
    const run = async (method: string, platform: Setting['platform']): Promise<Score> =>
      (await atRowBudgets({ ...bench, rows: [{ ...row, platform }], methods: [method] }))[0];
    const counted = await run(PLUS, row.platform);
    const baseline = await run('wrw', { as: 'bluesky', edges: 'either', maxPages: NO_CAP });
    const gain = (baseline.errorOfRun / counted.errorOfRun) ** 2;
    const isPartial = i === rows.length - 1;
    const blind = isPartial ? undefined : await run(PLUS, { as: 'plain', counts: false, maxPages });
    if (!isPartial) report(`${row.graph}: gain`, figure(gain), atLeast(gain, 2));
    for (const score of blind ? [counted, blind] : [counted]) {
      const held = score.held.length === 0 ? 1 : mean(score.held);
      report(`${row.graph} as ${score.row.platform?.as}: hold`, heldCell(score), atLeast(held, 0.9, '90%'));
    }
    lines.push([
      row.graph,
      (100 * maxPages).toLocaleString('en'),
      percent(counted.errorOfRun),
      figure(gain),
      heldCell(counted),
      blind ? heldCell(blind) : '',
    ]);
  }
  return markdownTable(['graph', 'cap', 'error', 'gain', 'held (reliable)', 'with no counts'], lines);
}

/** The generated network as Bluesky, with default settings. */
export async function measurePlatform(
  folder: string,
  bench: Bench,
  rules: readonly string[] = EDGE_RULES,
): Promise<string> {
  const rows = await withTruth(
    EDGE_RULES.filter((edges) => rules.includes(edges)).map((edges) => ({
      graph: edges,
      file: platformFile(folder),
      truthFile: filesOf(folder, `${PLATFORM}.${edges}`).truthFile,
      form: edges,
      k: K,
      budget: { requests: PLATFORM_REQUESTS },
      platform: { as: 'bluesky', edges },
    })),
  );
  const scores = await atRowBudgets({ ...bench, rows, methods: [PLUS] });
  for (const { row, errorOfRun } of scores)
    report(`${row.graph}: error`, percent(errorOfRun), atMost(errorOfRun, 0.1, '10%'));
  return markdownTable(
    ['edges', 'error', 'of the worst motif', 'held (reliable)', 'lookups'],
    scores.map((score) => [
      score.row.graph,
      percent(score.errorOfRun),
      percent(Math.max(...score.motifErrors)),
      heldCell(score),
      Math.round(score.lookups).toLocaleString('en'),
    ]),
  );
}

/** `wrw-plus` beside `wrw`. */
export function gainTable(scores: readonly Score[]): string {
  const plus = ofPlus(scores);
  const lines = plus.map((score) => {
    const gain = gainOf(score, scores);
    const { graph, k, budget } = score.row;
    return [
      k === K ? graph : `${graph}, k ${k}`,
      budget.lookups?.toLocaleString('en') ?? '',
      percent(score.errorOfRun * Math.sqrt(gain)),
      percent(score.errorOfRun),
      figure(gain),
      heldCell(score),
      figure(score.width),
    ];
  });
  const all = [
    'all',
    '',
    '',
    '',
    figure(geometricMean(plus.map((score) => gainOf(score, scores)))),
    percent(mean(plus.flatMap(({ held }) => held))),
    '',
  ];
  return markdownTable(
    ['graph', 'lookups', '`wrw`', '`wrw-plus`', 'gain', 'held (reliable)', 'width'],
    [...lines, all],
  );
}

function ofPlus(scores: readonly Score[]): Score[] {
  return scores.filter(({ method }) => method === PLUS);
}

function heldCell({ held, unreliableShare }: Score): string {
  return held.length === 0
    ? 'none reliable'
    : `${percent(mean(held))} (${Math.round(100 * (1 - unreliableShare))}%)`;
}
