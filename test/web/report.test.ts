import { afterAll, beforeAll, expect, it } from 'vitest';
import { summaryOf } from '../../src/summary/estimates.js';
import { grouped } from '../../src/text/numbers.js';
import { methodsOf } from '../../src/web/report/methods.js';
import { startDirected, startOnOldData, TOKEN } from './jobs.js';

const NAME = '</title><script>alert(1)</script> <img src=x> & "Zoë"';

let directed: Awaited<ReturnType<typeof startDirected>>;
let report: string;

beforeAll(async () => {
  directed = await startDirected(
    { name: NAME, stop: { lookups: 400, relativeError: 0.001 } },
    { maxPages: 2 },
  );
  report = (await directed.api.get(`/v1/jobs/${directed.job.id}/report`)).text;
});
afterAll(() => directed?.close());

const textOf = (html) =>
  html
    .replace(/<[^>]*>/g, '')
    .replaceAll('&lt;', '<')
    .replaceAll('&quot;', '"')
    .replaceAll('&amp;', '&');
const section = (html, title) => textOf(new RegExp(`<h2>${title}</h2>(.*?)</section>`, 's').exec(html)[1]);
const headings = (html) => [...html.matchAll(/<h2>(.*?)<\/h2>/g)].map(([, title]) => title);

it('is one file with no script, outside resource or secret, in which a name stays text', async () => {
  const { headers } = await directed.api.get(`/v1/jobs/${directed.job.id}/report`);
  expect(headers['content-type']).toBe('text/html; charset=utf-8');
  expect(headers['content-security-policy']).toContain("default-src 'none'");
  expect(textOf(/<h1>(.*?)<\/h1>/.exec(report)[1])).toBe(NAME);
  expect(report).not.toMatch(/<(script|img|link|iframe|a)\b|url\(|@import|https?:\/\/|NaN|undefined/);
  expect(report).not.toContain(TOKEN);
});

it('has every part of a directed job, and its warnings', () => {
  expect(headings(report).filter((title) => title !== 'Warnings')).toEqual([
    'Network',
    'Crawl',
    'Triads',
    'Motifs of 3 nodes',
    'Motifs of 4 nodes',
    'Groups by bot',
    'Groups by language',
    'Degrees',
    'Convergence',
    'Methods',
    'References',
    'Repeating this job',
  ]);
  for (const { message } of directed.estimates.warnings)
    expect(section(report, 'Warnings')).toContain(message);
});

it('fills its methods in from the job, and lists just the works that they cite', () => {
  const { progress, version, unreadable, draws, basis } = directed.estimates;
  const methods = section(report, 'Methods');
  expect(unreadable.gone).toBeGreaterThan(0);
  expect(unreadable['too-large']).toBeGreaterThan(0);
  expect(basis.map(({ code }) => code)).toEqual(expect.arrayContaining(['jackknife', 'unreadable-accounts']));
  for (const fact of [
    '“lab” (type bluesky)',
    `${new Date(directed.job.finishedAt).getUTCFullYear()} (UTC) with Waddle ${version}`,
    'account 50.test with seed 1',
    'keep the direction of follows',
    `400 accounts with ${grouped(progress.requests)} requests`,
    `${unreadable.gone} deleted or suspended, ${unreadable['too-large']} too large to list`,
    '(celebrities) were counted',
    'wrw-plus',
    'maximum-entropy',
    '20% error of the model of chance',
    `${draws.accounts} accounts uniformly at random`,
    'describe every account that has a link',
    `${directed.job.fetched.to.slice(11, 16)} (UTC)`,
    'labels “bot” and “language”',
    ...basis.filter(({ code }) => !['jackknife', 'precision-stop'].includes(code)).map(({ text }) => text),
  ])
    expect(methods).toContain(fact);
  const cited = [...methods.matchAll(/\((\p{L}+)[^()]*, (\d{4})\)/gu)].map(
    ([, name, year]) => `${name} ${year}`,
  );
  const listed = [...report.split('<h2>References')[1].matchAll(/<p>(\p{L}+),[^(<]*\((\d{4})\)/gu)];
  expect(listed.map(([, name, year]) => `${name} ${year}`)).toEqual([...new Set(cited)].sort());
  expect(cited).toContain('Holland 1970');
});

it('opens with what was found, and then the main figure', () => {
  const [opening] = report.split('<body>')[1].split('<h2>');
  expect(textOf(opening)).toContain(summaryOf(directed.estimates).join(''));
  expect(opening).toMatch(/<figure>.*feed-forward loop.*clique.*<\/figure>/s);
});

it('says how precision was checked only of a job that stopped on it', () => {
  const stopped = methodsOf({ ...directed.job, stoppedBy: 'relativeError' }, directed.estimates);
  expect(stopped[0]).toMatch(/a margin of 0.1%. Precision was checked .* grown by \d+%/);
  expect(section(report, 'Methods')).not.toContain('Precision was checked');
});

it('gives a request that repeats the job', async () => {
  const request = JSON.parse(textOf(/<pre>(.*)<\/pre>/s.exec(report)[1]));
  const { id } = (await directed.api.post('/v1/jobs', request)).json;
  await directed.api.until(id, ({ state }) => state === 'completed');
  const { name, motifs, triads } = directed.estimates;
  expect((await directed.api.get(`/v1/jobs/${id}/estimates`)).json).toMatchObject({ name, motifs, triads });
});

it('says why a failed job has no results, and claims no methods for it', async () => {
  const { id } = await directed.api.create({ start: 'nobody.test' });
  const { error } = await directed.api.until(id, ({ state }) => state === 'failed');
  const { text } = await directed.api.get(`/v1/jobs/${id}/report`);
  expect(section(text, 'Warnings')).toContain(error.message);
  expect(headings(text)).not.toContain('Methods');
  expect((await directed.api.get('/v1/jobs/lost/report')).status).toBe(404);
});

it('reports estimates of format 1 with no word of chance, triads or degrees', async () => {
  const { api, job } = await startOnOldData();
  const { text } = await api.get(`/v1/jobs/${job.id}/report`);
  expect(section(text, 'Methods')).toMatch(/looked up 200 accounts.*Waddling Random Walk/);
  expect(text).toContain('Concentration');
  expect(text).not.toMatch(/chance|Triads|Degrees|Milo|NaN|undefined/);
});

it.each([
  ['format-1', /multiplied by 1.15.*1.35/, /post-stratified|hubs that no walker met|at random, from/],
  ['format-2', /post-stratified.*multiplied by 1.3.*1.17.*hubs that no walker met/, /at random, from|jump/],
])('tells the methods of a job of %s as that release computed it', async (format, done, notDone) => {
  const { api, job } = await startOnOldData(format, 'wrw-plus');
  const methods = section((await api.get(`/v1/jobs/${job.id}/report`)).text, 'Methods');
  expect(methods).toMatch(done);
  expect(methods).not.toMatch(notDone);
});
