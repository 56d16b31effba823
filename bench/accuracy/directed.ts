import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { degreeShares } from '../../src/motifs/exact/degrees.js';
import { PLATFORM, platformFile } from '../directed/platform-files.js';
import { atLeast, atMost, report } from '../service/report.js';
import { CONNECTED_TRIADS, type DirectedScore, type DirectedTruth, scoreDirected } from './directed-score.js';
import { type DirectedResult, type DirectedTrial, readDirected } from './directed-trial.js';
import { Pool } from './pool.js';
import { markdownTable, percent } from './tables.js';

interface DirectedOptions {
  /** The folder that `npm run bench:network` wrote. Its row is left out when this is absent. */
  readonly platform?: string;
  /** The names of the graphs to measure. All when absent. */
  readonly rows?: readonly string[];
  readonly runs?: number;
  readonly seed: number;
  readonly processes: number;
  readonly byMotif?: boolean;
}

interface DirectedRow {
  readonly name: string;
  readonly file: string;
  readonly truthFile: string;
  readonly requests: number;
  readonly runs: number;
}

interface Measured {
  readonly row: DirectedRow;
  readonly waddle: DirectedScore;
  readonly psrw: DirectedScore;
}

const REQUESTS = { 'soc-Epinions1': 6000, 'wiki-Vote': 2000 };

/** Measures triads and the network's portrait as Bluesky, reports each target, and gives the tables. */
export async function measureDirected(folder: string, options: DirectedOptions): Promise<string[]> {
  const offered = rowsOf(folder, options);
  const rows = (options.rows ?? offered.map(({ name }) => name)).map((name) => {
    const row = offered.find((each) => each.name === name);
    if (row) return row;
    throw new Error(
      `"${name}" is no directed row. Use ${Object.keys(REQUESTS).join(', ')}, or ${PLATFORM} with --platform.`,
    );
  });
  const missing = rows.flatMap(({ file, truthFile }) => [file, truthFile]).find((path) => !existsSync(path));
  if (missing) throw new Error(`There is no ${missing}.`);
  const pool = new Pool<DirectedTrial, DirectedResult>(options.processes, './directed-child.js');
  const measured: Measured[] = [];
  try {
    for (const row of rows) {
      const { file, requests, runs } = row;
      const truth: DirectedTruth = JSON.parse(readFileSync(row.truthFile, 'utf8'));
      const degrees = truth.degrees ?? degreeShares(await readDirected(file));
      const measure = async (method: DirectedTrial['method']): Promise<DirectedScore> =>
        scoreDirected(
          { ...truth, degrees },
          await pool.repeat({ file, method, requests, seed: options.seed }, runs),
        );
      const scores = { row, waddle: await measure('waddle'), psrw: await measure('psrw') };
      reportTargets(scores);
      measured.push(scores);
    }
  } finally {
    pool.close();
  }
  return [
    summaryTable(measured),
    ...(options.byMotif ? [coverageTable(measured), triadTable(measured)] : []),
  ];
}

function rowsOf(folder: string, { platform, runs }: DirectedOptions): DirectedRow[] {
  const rows = Object.entries(REQUESTS).map(([name, requests]) => ({
    name,
    file: join(folder, `${name}.directed.txt.gz`),
    truthFile: join(folder, `${name}.directed.truth.json`),
    requests,
    runs: runs ?? 100,
  }));
  if (platform === undefined) return rows;
  const truthFile = join(platform, `${PLATFORM}.directed.truth.json`);
  return [
    ...rows,
    { name: PLATFORM, file: platformFile(platform), truthFile, requests: 100_000, runs: runs ?? 20 },
  ];
}

function gainOf({ waddle, psrw }: Measured): number {
  return (psrw.error / waddle.error) ** 2;
}

function reportTargets(scores: Measured): void {
  const { error, reciprocityError, coverage } = scores.waddle;
  console.log(scores.row.name);
  if (scores.row.name === PLATFORM) {
    report('error of the triads', percent(error), atMost(error, 0.1, '10%'));
    report('error of reciprocity', percent(reciprocityError), atMost(reciprocityError, 0.03, '3%'));
    return;
  }
  report('gain over PSRW', gainOf(scores).toFixed(1), atLeast(gainOf(scores), 10));
  report(
    'triads marked reliable',
    percent(coverage.triads.reliable),
    atLeast(coverage.triads.reliable, 0.75, '75%'),
  );
  for (const [values, { held }] of Object.entries(coverage)) {
    report(`intervals that hold: ${values}`, percent(held), atLeast(held, 0.9, '90%'));
  }
}

function summaryTable(measured: readonly Measured[]): string {
  return markdownTable(
    ['graph', 'requests', 'runs', 'error of the triads', "PSRW's", 'gain', 'error of reciprocity'],
    measured.map((scores) => [
      scores.row.name,
      scores.row.requests.toLocaleString('en'),
      scores.row.runs,
      percent(scores.waddle.error),
      percent(scores.psrw.error),
      gainOf(scores).toFixed(1),
      percent(scores.waddle.reciprocityError),
    ]),
  );
}

function coverageTable(measured: readonly Measured[]): string {
  return markdownTable(
    ['intervals held (reliable)', ...measured.map(({ row }) => row.name)],
    Object.keys(measured[0].waddle.coverage).map((values) => [
      values,
      ...measured.map(
        ({ waddle: { coverage } }) =>
          `${percent(coverage[values].held)} (${percent(coverage[values].reliable)})`,
      ),
    ]),
  );
}

function triadTable(measured: readonly Measured[]): string {
  return markdownTable(
    ['error', ...measured.map(({ row }) => row.name)],
    CONNECTED_TRIADS.map(({ id }, i) => [
      id,
      ...measured.map(({ waddle }) => percent(waddle.triadErrors[i])),
    ]),
  );
}
