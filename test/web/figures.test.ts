import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { NETWORK_STATISTICS, networkFigures } from '../../src/estimation/statistics/declarations.js';
import { TRIAD_NAMES } from '../../src/summary/words.js';
import { launchBrowser, skipBrowser } from './browser.js';
import { startDirected, startOnOldData } from './jobs.js';
import { button, card, download, motifRow, numberIn, openPage, seen } from './page.js';

const expectClose = (shown, value) => expect(numberIn(shown) / Math.abs(value)).toBeCloseTo(1, 1.9);

/** Checks that places on the page are a straight line of the values' logarithms, and gives its slope. */
function slopeOnLogScale(places, values) {
  const logs = values.map(Math.log10);
  const [low, high] = [Math.min(...logs), Math.max(...logs)].map((end) => logs.indexOf(end));
  const slope = (places[high] - places[low]) / (logs[high] - logs[low]);
  for (const [at, place] of places.entries())
    expect(Math.abs(places[low] + slope * (logs[at] - logs[low]) - place)).toBeLessThan(1.5);
  return slope;
}

const centresOf = (marks) =>
  marks.evaluateAll((all) =>
    all
      .map((mark) => mark.getBoundingClientRect())
      .map(({ x, y, width, height }) => [x + width / 2, y + height / 2]),
  );

describe.skipIf(skipBrowser)("a job's figures", { timeout: 120_000 }, () => {
  let browser: Browser;
  let directed: Awaited<ReturnType<typeof startDirected>>;

  beforeAll(async () => {
    [browser, directed] = await Promise.all([launchBrowser(), startDirected({ k: 3 })]);
  }, 120_000);
  afterAll(() => Promise.all([browser?.close(), directed?.close()]));

  const open = () => openPage(browser, `${directed.url}/#/jobs/${directed.job.id}`);

  it('lead with the triads against chance, drawn with their arrows', async () => {
    const page = await open();
    await seen(card(page, 'Motifs'), 'from all 400 lookups');
    const triads = directed.estimates.triads.slice(3);
    expect(await page.locator('.motifs .id').allInnerTexts()).toEqual(triads.map(({ id }) => id));

    // Each arrowhead is read back as the nodes that are nearest to its tail's side and to its tip.
    const drawn = await page.locator('.motifs .glyph').evaluateAll((glyphs) =>
      glyphs.map((glyph) => {
        const nodes = [...glyph.querySelectorAll('circle')].map(({ cx, cy }) => [
          cx.baseVal.value,
          cy.baseVal.value,
        ]);
        return [...glyph.querySelectorAll('polygon')].map(({ points: [tip, left, right] }) => {
          const [dx, dy] = [2 * tip.x - left.x - right.x, 2 * tip.y - left.y - right.y];
          const along = nodes.map(([x, y]) => x * dx + y * dy);
          return [along.indexOf(Math.min(...along)), along.indexOf(Math.max(...along))];
        });
      }),
    );
    expect(drawn).toEqual(triads.map(({ arcs }) => arcs));

    const plotted = triads.filter(({ ratio }) => ratio);
    expect(plotted.length).toBeGreaterThan(8);
    const cells = await page.locator('td.plotted').allInnerTexts();
    for (const triad of plotted) expectClose(cells[triads.indexOf(triad)], triad.ratio);
    const parity = page.locator('.motifs thead text', { hasText: /^1$/ });
    const places = [...(await centresOf(page.locator('.plot .mark circle'))), ...(await centresOf(parity))];
    const ratios = [...plotted.map(({ ratio }) => ratio), 1];
    expect(
      slopeOnLogScale(
        places.map(([x]) => x),
        ratios,
      ),
    ).toBeGreaterThan(30);
    const findings = await page.locator('.motifs tbody td:nth-child(4)').allInnerTexts();
    for (const [at, { ratioInterval, ratioReliable, id }] of triads.entries()) {
      if (!ratioReliable) expect(findings[at], id).toBe('');
      else if (ratioInterval[0] < 1.2 && ratioInterval[1] > 1 / 1.2)
        expect(findings[at], id).toBe('near chance');
    }
    const notable = triads
      .filter((_, at) => findings[at] === 'commoner')
      .sort((a, b) => b.ratioInterval[0] - a.ratioInterval[0]);
    await seen(card(page, 'Convergence'), TRIAD_NAMES[notable[0].id]);
    await seen(card(page, 'What was found'), 'commoner');
    await page.getByLabel('Measure').selectOption('count');
    expectClose(
      await motifRow(page, '003').locator('.plotted').innerText(),
      directed.estimates.triads[0].count,
    );
    expect((await download(page, 'Triads as CSV')).text).toContain('030T');
  });

  it('show degrees on log-log axes with bands, the portrait, and unreadable accounts by reason', async () => {
    const page = await open();
    const { degrees, network, unreadable } = directed.estimates;
    await seen(page, `${unreadable.gone} deleted or suspended`);
    for (const kind of ['total', 'in', 'out', 'mutual']) {
      const points = degrees[kind].filter(({ share }) => share);
      const panel = page.locator(`.distribution.${kind}`);
      expect((await panel.locator('.band').boundingBox()).width).toBeGreaterThan(50);
      const places = await centresOf(panel.locator('circle'));
      expect(places).toHaveLength(points.length);
      expect(
        slopeOnLogScale(
          places.map(([x]) => x),
          points.map(({ degree }) => degree),
        ),
      ).toBeGreaterThan(20);
      expect(
        slopeOnLogScale(
          places.map(([, y]) => y),
          points.map(({ share }) => share),
        ),
      ).toBeLessThan(-20);
    }
    const shown = (name) =>
      card(page, 'Network')
        .getByRole('row', { name: new RegExp(`^${name}`) })
        .getByRole('cell')
        .innerText();
    for (const id of networkFigures(true)) {
      const isMarked = (await shown(NETWORK_STATISTICS[id].heading)).includes('†');
      expect(isMarked, id).toBe(network[id] !== null && !network[`${id}Reliable`]);
    }
    expectClose(await shown('Reciprocity'), network.reciprocity);
    expectClose(await shown('Degree assortativity'), network.assortativity);
    expect(/^(† )?−/.test(await shown('Degree assortativity'))).toBe(network.assortativity < 0);
  });

  it("keep a warning on its own size's tab", async () => {
    const page = await openPage(browser, `${directed.url}/#/edit/${directed.job.id}`);
    await page.getByLabel('Edge rule').selectOption('either');
    await page.getByLabel('5', { exact: true }).check();
    await page.getByLabel('Method').selectOption('wrw');
    await button(page, 'Start the job').click();
    await seen(page, 'from all 400 lookups');
    await seen(page, 'Ended on reaching');
    const id = page.url().split('/').at(-1);
    expect((await directed.api.get(`/v1/jobs/${id}`)).json.edges).toBe('either');
    const { warnings } = (await directed.api.get(`/v1/jobs/${id}/estimates`)).json;
    const { message } = warnings.find(({ code }) => code === 'rare-motifs');
    await page.getByLabel('3 nodes').check();
    await motifRow(page, 'G2').waitFor();
    expect(await page.getByText(message).count()).toBe(0);
    await page.getByLabel('5 nodes').check();
    await seen(card(page, 'Motifs'), message);
  });

  it('show each group, and the links between groups', async () => {
    const page = await open();
    const { values, mixing, assortativity } = directed.estimates.groups.find(
      ({ label }) => label === 'language',
    );
    const [first, second] = values.toSorted((a, b) => b.share - a.share);
    const groups = card(page, 'Groups by language');
    expectClose(await groups.locator('.assortativity .value').innerText(), assortativity);
    const [shares, links] = await Promise.all(
      [0, 1].map((table) =>
        groups.locator('tbody').nth(table).getByRole('row').first().getByRole('cell').allInnerTexts(),
      ),
    );
    for (const [at, value] of [first.share, first.size, first.meanDegree].entries())
      expectClose(shares[at], value);
    expectClose(links[1], mixing.find(({ from, to }) => from === first.value && to === second.value).share);
  });

  it('fall back to concentrations for estimates of format 1', async () => {
    const { url, job, estimates } = await startOnOldData();
    const page = await openPage(browser, `${url}/#/jobs/${job.id}`);
    const { id, concentration } = estimates.motifs.find(({ k }) => k === job.k.at(-1));
    expectClose(await motifRow(page, id).locator('.plotted').innerText(), concentration);
    expect(await page.getByLabel('Measure').innerText()).not.toContain('chance');
    expect(await card(page, 'Degrees').count()).toBe(0);
  });

  it("are in the report, whose tables hold the job's values and fit the paper", async () => {
    const viewport = { width: 680, height: 900 };
    const page = await openPage(browser, `${directed.url}/v1/jobs/${directed.job.id}/report`, { viewport });
    await page.emulateMedia({ media: 'print' });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(viewport.width);
    // The text of a sheet of Letter paper, which is shorter than A4, is 927 pixels high.
    const { y, height } = await page.locator('figure').first().boundingBox();
    expect(y + height).toBeLessThan(927);
    const { concentration, count, expected, ratio } = directed.estimates.triads.find(
      ({ id }) => id === '030T',
    );
    const cells = await motifRow(page, '030T').getByRole('cell').allInnerTexts();
    for (const [at, value] of [concentration, count, expected, ratio].entries())
      expectClose(cells[at], value);
  });
});
