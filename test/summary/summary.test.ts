import { describe, expect, it } from 'vitest';
import { exactDocument } from '../../src/cli/exact-document.js';
import { compare } from '../../src/comparison/compare.js';
import { patternFields } from '../../src/estimation/statistics/document.js';
import { fieldsOf } from '../../src/estimation/statistics/figure.js';
import { graphFromEdges } from '../../src/graph/build.js';
import { catalogue } from '../../src/motifs/catalogue.js';
import { comparisonSummary } from '../../src/summary/comparison.js';
import { summaryOf } from '../../src/summary/estimates.js';
import { percent, told } from '../../src/summary/words.js';

const sure = (value, low = value / 1.02, high = value * 1.02) => ({
  value,
  interval: [low, high],
  standardError: (high - low) / 4.7,
  status: 'reliable',
  reasons: [],
});
const doubtful = (value) => ({ ...sure(value), status: 'unreliable', reasons: ['few-sightings'] });

/** A job's estimates at k 3 and 4. Each motif is plentiful, and as common as by chance, unless `motifs` says otherwise. */
function estimatesWith({ motifs = {}, network = {}, ...rest } = {}) {
  const usual = { concentration: sure(0.1), count: sure(1e6), expected: sure(1e6), ratio: sure(1) };
  return {
    method: 'wrw-plus',
    progress: { steps: 900, lookups: 1200, unreadable: 0 },
    source: { name: 'fosstodon', graph: 'Mutual follows among the local accounts of one server' },
    motifs: [3, 4]
      .flatMap(catalogue)
      .map((motif) => ({ ...motif, ...patternFields({ ...usual, ...motifs[motif.id] }) })),
    network: fieldsOf({
      nodes: sure(71_000, 60_000, 83_000),
      edges: sure(9e5),
      assortativity: sure(0.1, 0.08, 0.12),
      ...network,
    }),
    warnings: [],
    ...rest,
  };
}
const said = (changes) => summaryOf(estimatesWith(changes)).join('\n');

describe("a job's summary", () => {
  it('names what was measured, and which accounts', () => {
    expect(said()).toContain(
      'From 1,200 lookups, this measures mutual follows among the local accounts of one server',
    );
    expect(said()).toContain(
      'the connected part that holds the start. There are 71,000 accounts (60,000 to 83,000).',
    );
    expect(said({ draws: { accounts: 300, largestUnseenDegree: 770 } })).toMatch(
      /every account that has a link.*over 770 neighbours/s,
    );
    expect(said({ draws: { accounts: 8, largestUnseenDegree: null } })).toContain('holds the start');
    expect(said({ warnings: [{ code: 'hubs-unchecked', message: '' }] })).toContain(
      'Nothing rules out a large account',
    );
  });

  it('says which patterns stand out, in which direction and by how much', () => {
    const text = said({
      motifs: {
        G2: { ratio: sure(13, 12, 15) },
        G8: { ratio: sure(120, 90, 170) },
        G5: { ratio: sure(0.6, 0.52, 0.7) },
      },
    });
    expect(text).toContain(
      '2 patterns are commoner: the 4-node clique, 120 times as common (90 to 170); and the triangle, 13 times as common (12 to 15).',
    );
    expect(text).toContain(
      'Another is rarer: the 4-node cycle, 0.60 times as common (0.52 to 0.70). Another 5 cannot be told',
    );
  });

  it.each([
    ["within the model's error", { ratio: sure(1.004, 1.001, 1.008) }],
    ["that reaches into the model's error", { ratio: sure(1.5, 1.15, 1.9) }],
    ['that is unreliable', { ratio: doubtful(40) }],
    ['of counts too small to tell', { ratio: sure(4), expected: sure(0.5), count: sure(2) }],
  ])('makes no finding of a ratio %s', (_, figures) => {
    const text = said({ motifs: { G2: figures } });
    expect(text).toContain('no pattern is clearly commoner or rarer');
    expect(text).not.toContain('times as common');
  });

  it('gives no unreliable value, and names what is too uncertain', () => {
    const rare = { concentration: doubtful(0.5), ratio: doubtful(77) };
    const text = said({
      motifs: { G7: rare, G8: rare, G2: { ratio: doubtful(77) } },
      network: { nodes: doubtful(4321) },
    });
    expect(text).toContain(
      'Still too uncertain: the ratio to chance of the triangle, 2 of the 6 motifs of 4 nodes and the number of accounts.',
    );
    expect(text).not.toMatch(/77|4,3/);
  });

  it.each([
    [sure(0.62, 0.58, 0.66), 'more often than by chance, with an assortativity of 0.62 (0.58 to 0.66)'],
    [sure(-0.2, -0.3, -0.1), 'less often than by chance, with an assortativity of −0.20'],
    [sure(0.01, -0.02, 0.04), 'about as often as by chance'],
    [doubtful(0.9), 'Still too uncertain: the share of 1 group and the assortativity by language.'],
  ])('tells of the largest groups, and of how they mix (%#)', (assortativity, words) => {
    const shares = { de: sure(0.2, 0.17, 0.23), en: sure(0.45, 0.42, 0.48), ja: doubtful(0.35) };
    const values = Object.entries(shares).map(([value, share]) => ({ value, ...fieldsOf({ share }) }));
    const text = said({
      groups: [{ label: 'language', ...fieldsOf({ assortativity }), values, mixing: [] }],
    });
    expect(text).toContain('“language”, 45% of accounts are “en” (42% to 48%) and 20% are “de” (17% to 23%)');
    expect(text).toContain(words);
  });

  it('tells a counted network without intervals', () => {
    // A ring of 200 in which each account is linked to the next two has 200 triangles, where chance gives about 4.
    const ring = graphFromEdges(
      200,
      Array.from({ length: 400 }, (_, at) => [at >> 1, ((at >> 1) + 1 + (at % 2)) % 200]),
    );
    const text = summaryOf(exactDocument(ring, [3]), 'ring.txt').join(' ');
    expect(text).toContain(
      'This counts ring.txt in full. There are 200 accounts and an account has 4 neighbours',
    );
    expect(text).toMatch(/the triangle, 4\d\.\d times as common\./);
    expect(text).not.toMatch(/ to \d|uncertain/);
  });
});

describe("a comparison's summary", () => {
  const compared = (...changes) =>
    comparisonSummary(
      compare(
        changes.map(({ edges = null, ...change }, at) => ({
          id: `j${at}`,
          name: ['May', 'June'][at] ?? null,
          source: 'lab',
          seed: at,
          edges,
          date: null,
          estimates: estimatesWith(change),
        })),
      ),
    );

  it('says what differs, in which direction and by how much', () => {
    const june = {
      network: { edges: sure(6e5), assortativity: sure(-0.2, -0.22, -0.18) },
      motifs: {
        G2: { concentration: sure(0.3) },
        G4: { concentration: sure(0.15) },
        G8: { count: doubtful(9e9) },
      },
    };
    const [second, third] = compared({}, june, {});
    expect(second).toMatch(/^“June” differs from “May” in 4 of 26 tested values/);
    expect(second).toMatch(/number of edges is 33% lower \(3\d% to 3\d%\)/);
    expect(second).toContain('assortativity is lower, at −0.20 against 0.10');
    expect(second).toMatch(
      /share of the triangle is 3.0 times as high.*share of the 4-node star is 50% higher/,
    );
    expect(second).toContain('Too uncertain to test: 1 more value.');
    expect(second).not.toContain('clique');
    expect(third).toMatch(/^Job j2 differs from “May” in none of 27/);
  });

  it("names no change of a ratio that the model's error could give", () => {
    const [text] = compared({}, { motifs: { G2: { ratio: sure(1.12) } } });
    expect(text).toContain('in 1 of 27');
    expect(text).not.toContain('triangle');
  });

  it('cautions in words where the jobs are not alike', () => {
    expect(compared({ edges: 'mutual' }, { edges: 'either' })[0]).toContain('define a link differently');
  });
});

it.each([
  [sure(1_420_000, 1_370_000, 1_480_000), undefined, '1.42 million (1.37 million to 1.48 million)'],
  [sure(0.9875, 0.9869, 0.9881), percent, '98.75% (98.69% to 98.81%)'],
  [{ ...sure(77_361, 77_361, 77_361), status: 'exact' }, undefined, '77,361'],
])('a value is told with the digits that set it apart from its ends (%#)', (figure, notation, words) => {
  expect(told(figure, '', notation)).toBe(words);
});
