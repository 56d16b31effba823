import { parse as parseCsv } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { comparisonJson, comparisonTable } from '../../src/api/formats/comparison.js';
import { compare } from '../../src/comparison/compare.js';
import { holmAdjusted, studentTails } from '../../src/comparison/significance.js';
import { Random } from '../../src/graph/random.js';

const T7 = 2.3646;

function motif(id, count, error, rest = {}) {
  const countInterval = [count * Math.exp(-T7 * error), count * Math.exp(T7 * error)];
  return {
    id,
    k: 4,
    name: null,
    concentration: null,
    interval: null,
    countReliable: true,
    count,
    countInterval,
    ...rest,
  };
}

function job(id, motifs, { network = {}, warnings = [], triads, ...rest } = {}) {
  const estimates = { motifs, triads, network, warnings };
  return { id, name: null, source: 'lab', seed: id.charCodeAt(0), edges: null, estimates, ...rest };
}

const entriesOf = (comparison, id, measure = 'count') =>
  comparison.values.find((value) => value.id === id && value.measure === measure).entries;
const codesOf = (...jobs) => compare(jobs).warnings.map(({ code }) => code);

describe('significance', () => {
  it.each([
    [12.706, 1, 0.05],
    [4.303, 2, 0.05],
    [3.499, 7, 0.01],
    [-5.408, 7, 0.001],
    [4.14, 14, 0.001],
    [0, 9, 1],
  ])('gives t = %d with %d degrees of freedom its tabled tails', (t, freedoms, tails) => {
    expect(studentTails(t, freedoms) / tails).toBeCloseTo(1, 2);
  });

  it("adjusts by Holm's steps, which never go down", () => {
    expect(holmAdjusted([0.04, 0.01, 0.03, 0.9])).toEqual([0.09, 0.04, 0.09, 0.9]);
  });
});

describe('compare', () => {
  it("gives each job's ratio to the first, with Welch's interval", () => {
    const comparison = compare([100, 200, 110].map((count, i) => job('abc'[i], [motif('G3', count, 0.1)])));
    const [first, second, third] = entriesOf(comparison, 'G3');
    expect(first).toMatchObject({ job: 'a', value: 100, ratio: null, differs: false });
    expect(second).toMatchObject({ job: 'b', ratio: 2, differs: true });
    expect(second.ratioInterval[1]).toBeCloseTo(2 * Math.exp(2.1448 * 0.1 * Math.SQRT2), 3);
    expect(third).toMatchObject({ ratio: 1.1, differs: false });
    expect(comparison).toMatchObject({ tests: 2, differences: 1, warnings: [] });
  });

  it('claims a difference in about one of twenty comparisons of equal networks', () => {
    const random = new Random(1, 0);
    const normal = () => Math.sqrt(-2 * Math.log(1 - random.next())) * Math.cos(2 * Math.PI * random.next());
    const crawl = (id, spread) =>
      job(
        id,
        Array.from({ length: 20 }, (_, index) => {
          const error =
            spread * Math.sqrt(Array.from({ length: 7 }, normal).reduce((s, z) => s + z * z, 0) / 7);
          return motif(`G${index}`, Math.exp(spread * normal()), error);
        }),
      );
    const claims = Array.from({ length: 1000 }, () => compare([crawl('a', 0.1), crawl('b', 0.05)]));
    const share = claims.filter(({ differences }) => differences > 0).length / claims.length;
    expect(share).toBeGreaterThan(0.02);
    expect(share).toBeLessThan(0.07);
  });

  it('gives the ratio of an unreliable value, but does not test it', () => {
    const comparison = compare([
      job('a', [motif('G3', 1, 0.1)]),
      job('b', [motif('G3', 50, 0.1, { countReliable: false })]),
    ]);
    expect(entriesOf(comparison, 'G3')[1]).toMatchObject({ ratio: 50, pValue: null, differs: false });
    expect(comparison.warnings).toMatchObject([{ code: 'unreliable-values', jobs: ['a', 'b'] }]);
  });

  it('compares triads, ratios to chance, and assortativity by its difference', () => {
    const of = (id, ratio, assortativity) =>
      job(id, [motif('G3', 1, 0.1)], {
        triads: [
          motif('300', 9, 0.1, { ratio, ratioInterval: [ratio / 1.1, ratio * 1.1], ratioReliable: true }),
        ],
        network: {
          assortativity,
          assortativityInterval: [assortativity - 0.02, assortativity + 0.02],
          assortativityReliable: true,
        },
      });
    const comparison = compare([of('a', 2, -0.1), of('b', 6, 0.1)]);
    expect(entriesOf(comparison, '300', 'ratio')[1]).toMatchObject({ ratio: 3, differs: true });
    const [, entry] = entriesOf(comparison, 'assortativity', 'value');
    expect(entry).toMatchObject({ ratio: null, difference: 0.2, differs: true });
  });

  it('compares exact values, and zeros, without a number that JSON cannot hold', () => {
    const of = (id, counts) =>
      job(
        id,
        counts.map((count, index) => motif(`G${index}`, count, 0)),
      );
    const comparison = compare([of('a', [5, 5, 0, 0, 5]), of('b', [5, 6, 0, 3, 0])]);
    const differs = [0, 1, 2, 3, 4].map((index) => entriesOf(comparison, `G${index}`)[1].differs);
    expect(differs).toEqual([false, true, false, true, true]);
    expect(JSON.parse(JSON.stringify(comparison))).toEqual(comparison);
  });

  it('warns of jobs that are not comparable or not independent', () => {
    const motifs = [motif('G3', 1, 0.1)];
    const a = job('a', motifs, { edges: 'either' });
    const b = (rest, own = motifs) => job('b', own, { edges: 'either', ...rest });
    expect(codesOf(a, b({ edges: 'mutual' }))).toEqual(['different-edge-rules']);
    expect(codesOf(a, b({ edges: 'directed' }))).toEqual([]);
    expect(codesOf(a, b({ seed: a.seed }))).toEqual(['same-seed']);
    const drawing = (each) => ({
      ...each,
      estimates: { ...each.estimates, draws: { largestUnseenDegree: 90 } },
    });
    expect(codesOf(a, drawing(b({})))).toEqual(['different-populations']);
    expect(codesOf(drawing(a), b({}, [motif('G3', null, 0)]))).not.toContain('different-populations');
    expect(codesOf(drawing(a), drawing(b({})))).toEqual([]);
    expect(codesOf(a, a)).toEqual(['same-job']);
    expect(codesOf(a, b({}, [motif('G9', 1, 0.1)]))).toContain('no-common-size');
    expect(codesOf(a, b({ warnings: [{ code: 'poor-mixing' }] }))).toEqual(['doubtful-crawl']);
  });

  it('tests by the standard error of the whole error, which a cut-off interval does not show', () => {
    const cut = { countInterval: [99, 101], countStandardError: 30 };
    const [, entry] = entriesOf(
      compare([job('a', [motif('G3', 100, 0, cut)]), job('b', [motif('G3', 130, 0.01)])]),
      'G3',
    );
    expect(entry).toMatchObject({ differs: false, pValue: expect.closeTo(0.41, 1) });
  });

  it('goes by the side of a lopsided interval that faces the other value', () => {
    const lopsided = motif('G3', 100, 0, { countInterval: [95, 300], countStandardError: 2 });
    const differs = (count) =>
      compare([job('a', [lopsided]), job('b', [motif('G3', count, 0.01)])]).differences;
    expect([differs(50), differs(200)]).toEqual([1, 0]);
  });

  it('does not test a network figure that is unreliable', () => {
    const of = (id, nodes) =>
      job(id, [], { network: { nodes, nodesInterval: [nodes - 1, nodes + 1], nodesReliable: false } });
    expect(compare([of('a', 100), of('b', 900)]).tests).toBe(0);
  });

  it('matches groups by their values, and dates each row of the table', () => {
    const group = (value, share) => ({
      value,
      share,
      interval: [share / 1.05, share * 1.05],
      reliable: true,
    });
    const of = (id, values, date) => {
      const plain = job(id, [], { date });
      return { ...plain, estimates: { ...plain.estimates, groups: [{ label: 'bot', values, mixing: [] }] } };
    };
    const comparison = compare([
      of('a', [group('no', 0.8), group(null, 0.2)], '2026-01-01T00:00:00.000Z'),
      of('b', [group(null, 0.4), group('no', 0.6)], '2026-02-01T00:00:00.000Z'),
    ]);
    const rows = parseCsv([...comparisonTable(comparison)].join(''), { columns: true });
    expect(rows.filter(({ name }) => name === 'share of no bot')).toMatchObject([
      { kind: 'group', value: '0.2', date: '2026-01-01T00:00:00.000Z' },
      { value: '0.4', ratio: '2', differs: 'TRUE', date: '2026-02-01T00:00:00.000Z' },
    ]);
    expect(JSON.parse([...comparisonJson(comparison)].join(''))).toEqual(comparison);
  });

  it('refuses a single job', () => {
    expect(() => compare([job('a', [])])).toThrow('two or more jobs');
  });
});
