import { expect, it } from 'vitest';
import { commandFor } from '../../src/cli/client/hints.js';
import { intervalText, range, rounded, valueText } from '../../src/cli/display/figures.js';
import { reportText } from '../../src/cli/display/report.js';
import { statusOf } from '../../src/cli/display/status.js';
import { table } from '../../src/cli/display/table.js';
import { Troubles } from '../../src/cli/display/troubles.js';
import { patternFields } from '../../src/estimation/statistics/document.js';
import { exactFigure, fieldsOf } from '../../src/estimation/statistics/figure.js';
import { duration } from '../../src/text/numbers.js';

const estimate = (value, interval) => ({ value, interval, status: 'reliable', reasons: [] });
const progress = { lookups: 5e6, steps: 5e8, requests: 5e7 };
const textOf = (parts) =>
  reportText({ method: 'wrw-plus', seed: 1, progress, network: {}, warnings: [], ...parts }, {});

it('shows three digits of a figure at any scale, and a dash for none', () => {
  const shown = [0.68634, 9.192e-5, 12.13, 77_360, 1.4912e10, 0, null].map((value) => rounded(value));
  expect(shown).toEqual(['0.686', '9.19e-5', '12.1', '77,400', '1.49e10', '0', '-']);
});

it('calls a value exact by its status, and never by the width of its interval', () => {
  const given = { ...estimate(1000, null), status: 'unreliable', reasons: ['given'] };
  expect(
    [exactFigure(0.3), estimate(0.3, [0.3, 0.3]), estimate(0.3, [0.3, 0.3001]), given].map(intervalText),
  ).toEqual(['exact', '0.300 to 0.300', '0.30000 to 0.30010', 'given']);
});

it('gives an exact count in full, and an estimate the digits that its interval earns', () => {
  expect(valueText(exactFigure(33_712), 'count')).toBe('33,712');
  expect(valueText(exactFigure(27), 'count')).toBe('27');
  expect(valueText(estimate(33_712, [30_000, 38_000]), 'count')).toBe('33,700');
  expect(valueText(estimate(0.68612, [0.68587, 0.68641]))).toBe('0.6861');
});

it('marks a share, a count, a network figure and a group each by its own verdict, and says why', () => {
  const doubted = (value, interval, reason) => ({
    ...estimate(value, interval),
    status: 'unreliable',
    reasons: [reason],
  });
  const motif = (id, figures) => ({ k: 3, id, name: 'wedge', ...patternFields(figures) });
  const text = textOf({
    motifs: [
      motif('G1', {
        concentration: estimate(0.9, [0.8, 0.95]),
        count: doubted(500, [100, 900], 'assumption'),
      }),
      motif('G2', { concentration: doubted(0.1, [0.05, 0.2], 'short-walk'), count: exactFigure(57) }),
    ],
    network: fieldsOf({
      nodes: estimate(100, [90, 120]),
      averageClustering: doubted(0.3, [0.07, 1], 'too-uncertain'),
    }),
    groups: [
      {
        label: 'bot\x1b',
        ...fieldsOf({ assortativity: estimate(0.5, [0.4, 0.6]) }),
        values: [{ value: null, ...fieldsOf({ share: doubted(0.2, [0.1, 0.4], 'few-sightings') }) }],
        mixing: [],
      },
    ],
    draws: { accounts: 300, largestUnseenDegree: 770 },
  });
  expect(text).toMatch(/^G1 .* 0\.950 +500 +100 to 900 +\?$/m);
  expect(text).toMatch(/^G2 .* 0\.200 +\? +57 +exact$/m);
  expect(text).toMatch(
    /^nodes .* 120\naverage clustering .*\?\n\? unreliable, because its error is too large/m,
  );
  expect(text).toMatch(/^Accounts by bot\\u001b\n.*\n\(none\) +0\.200 +0\.100 to 0\.400 +\?/m);
  expect(text).toMatch(/300\s+random\s+accounts[^.]*770\s+neighbours/);
});

it('shows a time in its two largest units', () => {
  expect([0, 59.6, 3725, 90_000].map(duration)).toEqual(['0s', '1m 00s', '1h 02m', '1d 01h']);
});

it('shows the ETA and the pace, or else what a job waits for', () => {
  const job = {
    progress: { lookups: 1200 },
    fractionDone: 0.15,
    etaSeconds: 680,
    requestsPerSecond: 9.96,
    waitingFor: null,
  };
  const waitingFor = { reason: 'throttled', until: new Date(Date.now() + 7_230_000).toISOString() };
  expect(statusOf(job)).toBe('15%  1,200 lookups  ETA 11m 20s  10 requests/s');
  expect(statusOf({ ...job, waitingFor })).toMatch(/throttled, 2h 00m left$/);
});

it('shows a negative figure as it does a positive one', () => {
  expect([valueText(estimate(-0.0412, [-0.052, -0.031])), range([-0.052, 0.031])]).toEqual([
    '-0.0412',
    '-0.0520 to 0.0310',
  ]);
});

it('tells once of an outage, and of its end only when the crawl has moved', () => {
  const troubles = new Troubles();
  const down = { reason: 'source-down', message: 'It is down.' };
  const at = (seconds, lookups, waitingFor = null) =>
    troubles.notices({ state: 'running', progress: { lookups }, waitingFor }, undefined, 1000 * seconds);
  expect([at(0, 5), at(1, 6, down), at(2, 6), at(3, 6, down), at(91, 7), at(92, 8)]).toEqual([
    [],
    [expect.stringMatching(/^It is down/)],
    [],
    [],
    ['The crawl is moving again, after 1m 30s.'],
    [],
  ]);
});

it('fits the widest figures and their ratios to chance into 100 columns', () => {
  const wide = (value) => ({
    ...estimate(value, [0.99996 * value, 1.00004 * value]),
    ...{ status: 'unreliable', reasons: ['short-walk'] },
  });
  const figures = {
    ...{ concentration: wide(1.23456e-11), count: wide(1.23456e21), expected: wide(7.86e19) },
    ratio: { ...wide(15.7), interval: [14.1, 17.4] },
  };
  const text = textOf({
    motifs: [{ k: 5, id: 'G26', name: 'hatted clique', ...patternFields(figures) }],
    warnings: [{ message: 'Many words. '.repeat(30) }],
  });
  expect(text).toMatch(/^G26 +hatted clique +7.86e19 +15.7 +14.1 to 17.4 +\?$/m);
  expect(text.match(/words/g)).toHaveLength(30);
  expect(text).not.toMatch(/^.{101}/m);
});

it('keeps control characters in a table from reaching the terminal', () => {
  expect(table([{ title: 'name', cell: (name) => name }], ['a\x1b[2Jb'])[1]).toBe('a\\u001b[2Jb');
});

it('quotes a hinted command for the shell, and leaves secrets out of it', () => {
  const flags = { config: "Ann's lab.yaml", redis: 'redis://:secret@db', apiKey: 'secret' };
  expect(commandFor('resume', 'j1', flags)).toBe(
    "waddle resume j1 --config 'Ann'\\''s lab.yaml' --redis URL",
  );
});
