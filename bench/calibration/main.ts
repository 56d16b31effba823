import { availableParallelism } from 'node:os';
import { basename } from 'node:path';
import { Command, Option } from 'commander';
import { integer } from '../../src/cli/usage.js';
import type { Method } from '../../src/estimation/plan.js';
import { Pool } from '../accuracy/pool.js';
import { geometricMean, mean, rootMeanSquare } from '../accuracy/score.js';
import { markdownTable, percent } from '../accuracy/tables.js';
import { atLeast, report } from '../service/report.js';
import { KINDS, type Outcome, type Trial } from './trial.js';

type Setting = Trial extends infer Each
  ? Each extends Trial
    ? Omit<Each, 'file' | 'seed' | 'method' | 'draws'>
    : never
  : never;

interface Part {
  /** By the words for them. */
  readonly settings: Readonly<Record<string, Setting>>;
  /** The kinds of claim that are judged, and the share of them that must be right. */
  readonly kinds: readonly string[];
  readonly target: number;
  /** Whether each row must meet the target, and not only all together. */
  readonly judgesRows?: boolean;
}

const PARTS: Readonly<Record<string, Part>> = {
  intervals: {
    settings: {
      '1,000 requests': { part: 'intervals', requests: 1000 },
      '3,000 requests': { part: 'intervals', requests: 3000 },
    },
    kinds: KINDS,
    target: 0.9,
  },
  triads: {
    settings: {
      '2% looked up': { part: 'triads', lookedUpShare: 0.02 },
      '10% looked up': { part: 'triads', lookedUpShare: 0.1 },
    },
    kinds: ['shares', 'counts'],
    target: 0.9,
    judgesRows: true,
  },
  // One motif at a time is the hard case: with several, the slowest keeps the rest from stopping by luck.
  stops: {
    settings: {
      'path to 10%': { part: 'stops', motif: 'G3', relativeError: 0.1, lookups: 4000 },
      'paw to 25%': { part: 'stops', motif: 'G6', relativeError: 0.25, lookups: 4000 },
    },
    kinds: ['stops'],
    target: 0.9,
  },
  bound: {
    settings: {
      '700 lookups': { part: 'bound', lookups: 700 },
      '2,000 lookups': { part: 'bound', lookups: 2000 },
    },
    kinds: ['bound'],
    target: 0.9,
  },
};

const program = new Command('npm run bench:calibration --')
  .description("Measures how often a crawl's claims are right, and fails if too few are.")
  .argument('<files...>', 'graph files, which for the triads must be directed')
  .addOption(
    new Option('--part <name>', 'the claims to check').choices(Object.keys(PARTS)).default('intervals'),
  )
  .addOption(new Option('--method <name>').choices(['wrw-plus', 'wrw']).default('wrw-plus'))
  .option('--no-draws', 'use no random accounts')
  .option('--runs <n>', 'runs of each row', integer(1), 20)
  .option('--seed <n>', 'seed of the first run', integer(0), 1)
  .option('--processes <n>', 'how many runs at once', integer(1), availableParallelism())
  .parse();

const { part, method, draws, runs, seed, processes } = program.opts<{
  part: string;
  method: Method;
  draws: boolean;
  runs: number;
  seed: number;
  processes: number;
}>();
const { settings, kinds, target, judgesRows } = PARTS[part];
const rows: [graph: string, setting: string, outcomes: Outcome[]][] = [];
const pool = new Pool<Trial, Outcome>(processes, '../calibration/child.js');
try {
  for (const file of program.args) {
    for (const [words, setting] of Object.entries(settings)) {
      const outcomes = await pool.repeat({ ...setting, file, seed, method, draws }, runs);
      rows.push([basename(file).split('.')[0], words, outcomes]);
    }
  }
} finally {
  pool.close();
}

const pooled: (typeof rows)[number] = ['all', '', rows.flatMap(([, , outcomes]) => outcomes)];
const further = part === 'intervals' ? ['warned', 'error'] : [];
console.log(
  markdownTable(
    ['graph', '', ...kinds.map((kind) => `${kind}: right (claimed)`), ...further],
    [...rows, pooled].map(([graph, words, outcomes]) => [
      graph,
      words,
      ...kinds.map((kind) => cellOf(outcomes, kind)),
      ...(further.length > 0
        ? [percent(rightShare(outcomes, 'warned')), words && percent(errorOf(outcomes))]
        : []),
    ]),
  ),
);
for (const [graph, words, outcomes] of judgesRows ? rows : [pooled]) {
  for (const kind of kinds) {
    const share = rightShare(outcomes, kind);
    if (!Number.isNaN(share)) report(`${graph} ${words}: ${kind}`, percent(share), atLeast(share, target));
  }
}

function rightShare(outcomes: readonly Outcome[], kind: string): number {
  const claims = outcomes.flatMap(({ verdicts }) =>
    verdicts.filter((each) => each.kind === kind && each.isClaimed),
  );
  return mean(claims.map(({ isRight }) => isRight));
}

function cellOf(outcomes: readonly Outcome[], kind: string): string {
  const all = outcomes.flatMap(({ verdicts }) => verdicts.filter((each) => each.kind === kind));
  const claimed = mean(all.map(({ isClaimed }) => isClaimed));
  return claimed > 0
    ? `${percent(rightShare(outcomes, kind))} (${Math.round(100 * claimed)}%)`
    : 'none claimed';
}

/** The root mean square error of each motif, as a geometric mean. */
function errorOf(outcomes: readonly Outcome[]): number {
  const errors = outcomes.map((outcome) => outcome.errors ?? []);
  return geometricMean(errors[0].map((_, motif) => rootMeanSquare(errors.map((run) => run[motif]))));
}
