import { request } from 'node:http';
import type { Browser } from 'playwright-core';
import { SaxesParser } from 'saxes';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import type { Job } from '../../src/jobs/job.js';
import type { Service } from '../../src/service/start.js';
import { type Client, clientOf, SMALL_JOB } from '../api/client.js';
import { type Lab, startLab } from '../api/lab.js';
import { startTestService } from '../support/service.js';
import { launchBrowser, skipBrowser } from './browser.js';
import {
  button,
  card,
  download,
  eventually,
  figure,
  motifRow,
  numberIn,
  openPage,
  seen,
  serve,
  tabTo,
} from './page.js';

describe.skipIf(skipBrowser)('the dashboard', { timeout: 120_000 }, () => {
  let browser: Browser;
  let labs: Lab[];
  let service: Service;
  let api: Client;
  let done: Job;

  beforeAll(async () => {
    const throttle = () => ({ status: 429, headers: { 'retry-after': '50' } });
    labs = [await startLab(), await startLab({ intercept: throttle })];
    const [{ source: lab }, { source: busy }] = labs;
    const slow = { ...lab, rateLimit: { requests: 30, perSeconds: 1 } };
    service = await startTestService({ sources: { lab, slow, busy, spare: { ...lab, draws: true } } });
    api = clientOf(service.url);
    [browser, done] = await Promise.all([
      launchBrowser(),
      api.complete({ name: 'May', stop: { lookups: 800 } }),
    ]);
  }, 120_000);
  afterAll(async () => {
    await browser?.close();
    await service.close();
    await Promise.all(labs.map((lab) => lab.close()));
  });

  const open = (path = '', options = {}) => openPage(browser, `${service.url}/${path}`, options);
  const jobOf = async (id) => (await api.get(`/v1/jobs/${id}`)).json;
  const motifsOf = async (id, k = 4) => (await api.get(`/v1/jobs/${id}/estimates?k=${k}`)).json.motifs;
  const idIn = (page) => page.url().split('/').at(-1);
  const expectClose = (shown, value) => expect(numberIn(shown) / value).toBeCloseTo(1, 2);

  it('lets a newcomer run the demo and extend it by keyboard alone', async () => {
    const demo = await startTestService();
    onTestFinished(demo.close);
    const page = await openPage(browser, demo.url);
    await seen(page, 'A motif is a small pattern of links');
    await seen(page, 'waddle init bluesky');
    const { y, height } = await button(page, 'Start the job').boundingBox();
    expect(y + height).toBeLessThanOrEqual(page.viewportSize().height);
    await tabTo(page, page.getByLabel('Start from'));
    await page.keyboard.press('Backspace');
    await tabTo(page, page.getByLabel('Lookups'));
    await page.keyboard.type('60\n');
    await seen(page, 'Ended on reaching 60 lookups.');
    await seen(page, 'demo, from random accounts');

    await tabTo(page, button(page, 'Extend'));
    await page.keyboard.press('Enter');
    await page.getByRole('dialog').waitFor();
    await page.keyboard.press('Escape');
    await page.getByRole('dialog').waitFor({ state: 'detached' });
    await page.keyboard.press('Enter');
    await page.getByRole('dialog').waitFor();
    await page.keyboard.press('Enter');
    await seen(page, 'Ended on reaching 120 lookups.');

    await motifRow(page, '021D').waitFor();
    await tabTo(page, page.getByRole('radio', { name: 'Triads' }));
    await page.keyboard.press('ArrowRight');
    await seen(motifRow(page, 'G2'), 'triangle');
  });

  it('needs a start once draws are turned off', async () => {
    const page = await open();
    await page.getByLabel('Source').selectOption('spare');
    const isRequired = () => page.getByLabel('Start from').evaluate(({ required }) => required);
    await eventually(isRequired).toBe(false);
    await page.getByLabel('Draw random accounts').uncheck();
    await eventually(isRequired).toBe(true);
    await page.getByLabel('Start from').fill('0');
    await page.getByLabel('Lookups').fill('20');
    await button(page, 'Start the job').click();
    await seen(page, 'Ended on reaching');
    expect(await jobOf(idIn(page))).toMatchObject({ draws: false, start: ['0'] });
  });

  it('posts what the form holds, after showing a refusal at its field', async () => {
    const page = await open();
    await page.getByLabel('Name').fill('Lab, December');
    await page.getByLabel('Start from').fill('0, 7');
    await page.getByLabel('3', { exact: true }).uncheck();
    await page.getByLabel('Lookups').fill('9000000');
    await page.getByLabel('Margin (%)').fill('2.5');
    await page.getByText('More options').click();
    await page.getByLabel('Minutes').fill('2');
    await page.getByLabel('Method').selectOption('wrw');
    await page.getByLabel('Fetch fresh lists').check();
    await page.getByLabel('Seed', { exact: true }).fill('0');
    await page.getByLabel('Known accounts').fill('3000');
    await page.getByLabel('Only these motifs').fill('G4, G6');
    await button(page, 'Start the job').click();
    await seen(page.getByRole('alert'), "above this service's limit");
    await page.locator('[name="stop.lookups"][aria-invalid=true]:focus').fill('700');
    await button(page, 'Start the job').click();
    await seen(page, 'Ended on reaching');
    await seen(page.getByRole('heading', { level: 1 }), 'Lab, December');
    const job = await jobOf(idIn(page));
    expect(job).toMatchObject({
      name: 'Lab, December',
      source: 'lab',
      start: ['0', '7'],
      k: [4],
      method: 'wrw',
      seed: 0,
      maxCacheAgeSeconds: 0,
      motifs: ['G4', 'G6'],
      known: { nodes: 3000 },
      stop: { lookups: 700, relativeError: 0.025, seconds: 120 },
    });

    await button(page, 'Repeat with a new seed').click();
    await page.waitForURL((url) => !url.hash.includes(job.id));
    const repeat = await jobOf(idIn(page));
    expect(repeat).toMatchObject({
      start: job.start,
      motifs: job.motifs,
      known: job.known,
      stop: job.stop,
      maxCacheAgeSeconds: 0,
    });
    expect(repeat.seed).not.toBe(0);
  });

  it("shows the service's forecast, and what a size above 5 loses, before the start", async () => {
    const { json } = await api.get('/v1/sources/slow/forecast?lookups=900&k=3,4,6');
    const page = await open();
    await page.getByLabel('Source').selectOption('slow');
    await page.getByLabel('Lookups').fill('900');
    await seen(page, json.message);
    expect(await page.getByText(json.warnings[0].message).count()).toBe(0);
    await page.getByLabel('6', { exact: true }).check();
    await seen(page, json.warnings[0].message);
  });

  it('fills the form from a failed job, so that it can be mended', async () => {
    const asked = { name: 'Typo', source: 'spare', k: [3, 5], seed: 7, stop: { lookups: 10, steps: 900 } };
    const { id } = await api.create({ ...asked, start: 'nobody' });
    const page = await open(`#/jobs/${id}`);
    await button(page, 'Edit and retry').click();
    expect(await page.getByLabel('Start from').inputValue()).toBe('nobody');
    await page.getByLabel('Start from').fill('0');
    await button(page, 'Start the job').click();
    await seen(page, 'Ended on reaching');
    expect(await jobOf(idIn(page))).toMatchObject({ ...asked, start: ['0'], method: 'wrw' });
  });

  it('follows a running job, and pauses, resumes, cancels and deletes it', async () => {
    const { id } = await api.create({ source: 'slow', k: 3, stop: { lookups: 2900 } });
    const page = await open(`#/jobs/${id}`);
    await eventually(() => figure(page, 'Time left')).toMatch(/\d+[sm]/);
    await eventually(async () => numberIn(await figure(page, 'Requests/s'))).toBeGreaterThan(0);
    const trace = () => page.locator('.convergence polyline').first().getAttribute('points');
    const [lookups, points] = [numberIn(await figure(page, 'Lookups')), await trace()];
    await eventually(async () => numberIn(await figure(page, 'Lookups'))).toBeGreaterThan(lookups);
    await eventually(trace).not.toBe(points);

    await button(page, 'Pause').click();
    await seen(page.getByRole('status'), 'paused');
    await page.getByRole('link', { name: 'Jobs' }).click();
    await page.getByLabel('State').selectOption('paused');
    await eventually(() => page.getByRole('listitem').count()).toBe(1);
    await page.getByLabel('State').selectOption('');

    const entry = page.getByRole('listitem').filter({ hasText: 'slow' });
    await button(entry, 'Resume').click();
    await api.until(id, ({ state }) => state === 'running');
    await button(entry, 'Cancel').click();
    await button(page, 'Cancel the job').click();
    await api.until(id, ({ state }) => state === 'cancelled');
    await button(entry, 'Delete').click();
    await button(page, 'Delete the job').click();
    await entry.waitFor({ state: 'detached' });
    await page.goBack();
    await seen(page, 'There is no job');
  });

  it("counts down a source's throttle", async () => {
    const { id } = await api.create({ source: 'busy' });
    onTestFinished(() => api.post(`/v1/jobs/${id}/cancel`));
    const page = await open(`#/jobs/${id}`);
    await seen(page, 'Source "busy" has asked the crawler to wait');
    const secondsLeft = async () => numberIn((await page.getByRole('timer').innerText()).split(' in ')[1]);
    const first = await secondsLeft();
    expect(first).toBeLessThan(60);
    await eventually(secondsLeft).toBeLessThan(first);
  });

  it('draws each motif, with its estimate in figures and on a log scale', async () => {
    const page = await open(`#/jobs/${done.id}`);
    await page.getByLabel('Measure').selectOption('concentration');
    const motifs = (await motifsOf(done.id)).filter(({ interval }) => interval);
    expect(motifs.length).toBeGreaterThan(3);
    const places = [];
    for (const { id, edges, concentration, interval, reliable } of motifs) {
      const row = motifRow(page, id);
      const cell = row.getByRole('cell').nth(1);
      const [low, high] = (await cell.locator('small').innerText()).split(' to ');
      expectClose(await cell.innerText(), concentration);
      expectClose(low, interval[0]);
      expectClose(high, interval[1]);
      expect((await cell.innerText()).includes('†')).toBe(!reliable);
      expect((await row.locator('.glyph path').getAttribute('d')).match(/L/g)).toHaveLength(edges.length);
      const { x, width } = await row.locator('.plot .mark circle').boundingBox();
      places.push(x + width / 2);
    }
    const decades = motifs.map(({ concentration }) => Math.log10(concentration));
    const perDecade = (places.at(-1) - places[0]) / (decades.at(-1) - decades[0]);
    expect(perDecade).toBeGreaterThan(30);
    for (const [at, place] of places.entries())
      expect(Math.abs(places[0] + perDecade * (decades[at] - decades[0]) - place)).toBeLessThan(2);
    const { warnings } = (await api.get(`/v1/jobs/${done.id}/estimates`)).json;
    for (const { message, sizes } of warnings) if (sizes?.includes(4) ?? true) await seen(page, message);
  });

  it('plots the counts of a job that measures no concentrations', async () => {
    const { id } = await api.complete({ k: 5, motifs: ['G9'], known: { edges: 9000 } });
    const [path] = await motifsOf(id, 5);
    expect(path.concentration).toBeNull();
    const page = await open(`#/jobs/${id}`);
    await page.getByLabel('Measure').selectOption('count');
    await motifRow(page, 'G9').locator('.plot .mark').waitFor();
    expectClose(await motifRow(page, 'G9').getByRole('cell').nth(1).innerText(), path.count);
  });

  it('pages and searches a long catalogue', async () => {
    const page = await open(`#/jobs/${(await api.complete({ k: 6 })).id}`);
    await button(page, 'Next').click();
    await seen(page, '26–50 of 112');
    await page.getByLabel('Find a motif').fill('clique');
    await eventually(() => page.locator('.motifs tbody tr').count()).toBeLessThan(5);
    expect(await page.locator('.motifs tbody tr').last().innerText()).toContain('clique');
  });

  it('compares three jobs, plots their ratios, and saves them as CSV', async () => {
    const fresh = { stop: { lookups: 500 }, maxCacheAgeSeconds: 0 };
    const jobs = [
      done,
      await api.complete({ ...fresh, name: 'June', seed: 2 }),
      await api.complete({ ...fresh, name: 'July', stop: SMALL_JOB.stop }),
    ];
    const ids = jobs.map(({ id }) => id);
    const page = await open();
    for (const { name } of jobs) await page.getByLabel(`Compare ${name}`).check();
    await button(page, 'Compare').click();
    await seen(card(page, 'Job B'), 'seed 2');
    await seen(page, 'have the same seed');
    const stars = await Promise.all(ids.map(async (id) => (await motifsOf(id))[1].concentration));
    const row = motifRow(page, 'G4');
    const lines = (cell) => row.getByRole('cell').nth(cell).locator('.line').allInnerTexts();
    const [ratios, values] = [await lines(1), await lines(2)];
    const parity = (await row.locator('.plot > svg > line').last().boundingBox()).x;
    for (const [at, star] of stars.entries()) expectClose(values[at], star);
    for (const at of [1, 2]) {
      expectClose(ratios[at], stars[at] / stars[0]);
      const dot = await row
        .locator('.mark circle')
        .nth(at - 1)
        .boundingBox();
      expect(dot.x + dot.width / 2 > parity).toBe(stars[at] > stars[0]);
    }
    expect(await row.locator('.mark').count()).toBe(2);
    await seen(card(page, 'What was found'), 'B (“June”) differs from A (“May”) in none of');
    const dates = (await api.get(`/v1/comparison?jobs=${ids}`)).json.jobs.map(({ date }) => Date.parse(date));
    const trend = page.locator('.trend', { hasText: 'Mean degree' }).locator('circle');
    const places = await trend.evaluateAll((dots) => dots.map(({ cx }) => cx.baseVal.value));
    expect((places[1] - places[0]) / (places[2] - places[0])).toBeCloseTo(
      (dates[1] - dates[0]) / (dates[2] - dates[0]),
    );
    await page.setViewportSize({ width: 375, height: 700 });
    expect(await row.locator('.value small').last().isVisible()).toBe(true);
    const { text } = await api.get(`/v1/comparison?jobs=${ids}&format=csv`);
    expect((await download(page, 'Comparison as CSV')).text).toBe(text);
  });

  it('downloads the results as the API gives them, and charts that stand alone', async () => {
    const page = await open(`#/jobs/${done.id}`);
    for (const [label, route, ending] of [
      ['Estimates as CSV', 'estimates?format=csv', 'estimates.csv'],
      ['Estimates as JSON', 'estimates', 'estimates.json'],
      ['Network as CSV', 'estimates?format=csv&table=network', 'network.csv'],
      ['Warnings as CSV', 'estimates?format=csv&table=warnings', 'warnings.csv'],
      ['Accounts as CSV', 'nodes?format=csv', 'nodes.csv'],
      ['Unreadable as CSV', 'unreadable?format=csv', 'unreadable.csv'],
      ['Report', 'report', 'report.html'],
      ['History as CSV', 'history?format=csv', 'history.csv'],
      ['Crawled edges as GraphML', 'edges?format=graphml', 'edges.graphml'],
    ]) {
      const { status, text } = await api.get(`/v1/jobs/${done.id}/${route}`);
      expect(status, route).toBe(200);
      expect(await download(page, label)).toEqual({ name: `waddle-${done.id}-${ending}`, text });
    }
    for (const label of ['Motifs as SVG', 'Convergence as SVG']) {
      const { text } = await download(page, label);
      new SaxesParser().write(text).close();
      expect(text).toMatch(/^<svg xmlns="http:\/\/www.w3.org\/2000\/svg".*star.*800 lookups, wrw, seed 1/s);
      expect(text).not.toMatch(/var\(|NaN|undefined/);
    }
  });

  it('hands over a pseudonymised bundle, and imports it as a job that cannot be resumed', async () => {
    const page = await open(`#/jobs/${done.id}`);
    const [file] = await Promise.all([
      page.waitForEvent('download'),
      button(page, 'Bundle as Pseudonyms').click(),
    ]);
    const found = await card(page, 'What was found').innerText();
    await page.getByRole('link', { name: 'Jobs' }).click();
    const chooser = page.locator('input[type=file]');
    await chooser.setInputFiles({
      name: 'notes.txt',
      mimeType: 'text/plain',
      buffer: Buffer.from('No bundle'),
    });
    await seen(page.getByRole('alert'), /bundle/i);
    await chooser.setInputFiles(await file.path());
    await seen(page, 'so it cannot be resumed');
    expect(await card(page, 'What was found').innerText()).toBe(found);
    expect(await button(page, 'Extend').count()).toBe(0);
    expect(await page.locator('main').innerText()).not.toContain('seed');
    expect((await download(page, 'Report')).text).not.toMatch(/seed \d|Repeating/);
  });

  it('asks for the API key until it is right, and keeps it for the tab', async () => {
    const guarded = await startTestService({ sources: { lab: labs[0].source } }, { apiKey: 'sesame' });
    onTestFinished(guarded.close);
    const { id } = await clientOf(guarded.url, { 'x-api-key': 'sesame' }).create({ stop: { lookups: 50 } });
    const page = await openPage(browser, `${guarded.url}/#/jobs/${id}`);
    for (const [key, outcome] of [
      ['barley', 'That key is wrong.'],
      ['sesame', 'Ended on reaching'],
    ]) {
      await page.getByLabel('API key').fill(key);
      await page.keyboard.press('Enter');
      await seen(page, outcome);
    }
    await page.reload();
    expect((await download(page, 'Estimates as CSV')).text).toContain(id);
  });

  it('says when the service is away, and recovers', async () => {
    const page = await open();
    await page.getByRole('listitem').first().waitFor();
    await page.context().setOffline(true);
    await seen(page, 'The service cannot be reached.');
    await page.context().setOffline(false);
    await page.getByRole('alert').waitFor({ state: 'detached' });
  });

  it("follows the system's dark mode, unless a theme is chosen", async () => {
    const page = await open('', { colorScheme: 'dark' });
    const isDark = () =>
      page.evaluate(() => {
        const { color, backgroundColor } = getComputedStyle(document.body);
        return Number.parseInt(backgroundColor.slice(4), 10) < Number.parseInt(color.slice(4), 10);
      });
    expect(await isDark()).toBe(true);
    await page.getByLabel('Theme').selectOption('light');
    await eventually(isDark).toBe(false);
    await page.reload();
    await eventually(isDark).toBe(false);
  });

  it('shows markup as text, and fits every page on a narrow screen', async () => {
    const start = `<img src=x onerror="throw 1"><b>${'w'.repeat(80)}</b>`;
    const { id } = await api.until(
      (await api.create({ start, name: start.slice(0, 90) })).id,
      ({ state }) => state === 'failed',
    );
    const page = await open('', { viewport: { width: 320, height: 640 } });
    expect((await page.getByRole('listitem').first().boundingBox()).y).toBeLessThan(320);
    for (const [path, text] of [
      ['#/', start],
      [`#/jobs/${id}`, start],
      [`#/edit/${id}`, 'Last time'],
      [`#/jobs/${done.id}`, 'Convergence'],
      [`#/compare/${done.id}/${id}`, 'Ratio to A'],
      [`#/jobs/${encodeURIComponent('<b>lost</b>')}`, '<b>lost</b>'],
    ]) {
      await page.goto(`${service.url}/${path}`);
      await seen(page, text);
      expect(await page.locator('main img, main b').count(), path).toBe(0);
      expect(await page.evaluate(() => document.documentElement.scrollWidth), path).toBe(320);
    }
  });

  it('works under a path of a proxy, with storage blocked', async () => {
    const proxy = await serve((incoming, outgoing) => {
      const { url, method, headers } = incoming;
      if (!url.startsWith('/waddle/')) return outgoing.writeHead(404).end();
      const forwarded = request(service.url + url.slice('/waddle'.length), { method, headers }, (reply) =>
        reply.pipe(outgoing.writeHead(reply.statusCode, reply.headers)),
      );
      return incoming.pipe(forwarded.on('error', () => outgoing.destroy()));
    });
    const page = await openPage(browser, `${proxy}/waddle/docs`);
    await page.addInitScript(`for (const name of ['localStorage', 'sessionStorage'])
      Object.defineProperty(window, name, { get() { throw new Error('Blocked'); } });`);
    await page.getByRole('link', { name: 'Jobs' }).click();
    await page.getByLabel('Start from').fill('0');
    await page.getByLabel('Lookups').fill('20');
    await button(page, 'Start the job').click();
    await seen(page, 'Ended on reaching 20 lookups.');
  });

  it('is closed to a page from another origin', async () => {
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    await page.goto(await serve((_, outgoing) => outgoing.end('Another site')));
    const { id } = await api.create({ source: 'slow', stop: { steps: 1e12 } });
    onTestFinished(() => api.post(`/v1/jobs/${id}/cancel`));
    const before = (await api.get('/v1/jobs')).json.jobs.length;
    const outcomes = await page.evaluate(
      ([jobs, job, body]) =>
        Promise.allSettled([
          fetch(jobs),
          fetch(jobs, { method: 'POST', body, headers: { 'content-type': 'application/json' } }),
          fetch(jobs, { method: 'POST', body, mode: 'no-cors' }),
          fetch(`${jobs}/${job}/cancel`, { method: 'POST', mode: 'no-cors' }),
        ]).then((all) => all.map(({ status }) => status)),
      [`${service.url}/v1/jobs`, id, JSON.stringify(SMALL_JOB)],
    );
    expect(outcomes.slice(0, 2)).toEqual(['rejected', 'rejected']);
    expect((await api.get('/v1/jobs')).json.jobs).toHaveLength(before);
    expect((await jobOf(id)).state).not.toBe('cancelled');
  });

  it('has an API reference whose routes can be tried', async () => {
    const page = await open('docs');
    const route = page.locator('.route', { hasText: 'Read a job' }).first();
    await route.locator('summary').first().click();
    await route.getByLabel('id', { exact: true }).fill(done.id);
    await button(route, 'Send').click();
    await seen(route.getByRole('log'), '"state": "completed"');
  });
});
