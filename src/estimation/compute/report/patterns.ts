import type { Family } from '../../../chance/expected.js';
import { catalogue } from '../../../motifs/catalogue.js';
import { FIRST_CONNECTED_TRIAD, TRIADS } from '../../../motifs/triads.js';
import type { MotifEstimate, PatternEstimate, TriadEstimate } from '../../estimates.js';
import { patternFields } from '../../statistics/document.js';
import { againstChance } from './chance.js';
import { type Standard, WEDGE_SIZE } from './findings.js';
import { type Judge, scaled } from './judge.js';
import { MIN_SIGHTINGS, omissionsOf, omissionsOfShares, type Pattern, sightingsOf } from './omissions.js';
import { sumOf } from './sums.js';
import { triadDensities } from './triads.js';

export function motifEstimates(k: number, judge: Judge, lookups: number): MotifEstimate[] {
  const motifs = catalogue(k);
  const rows = judge.measurements.map(({ densities }) => [
    ...(densities.get(k) ?? motifs.map(() => Number.NaN)),
  ]);
  const measured = measureFamily(k, rows, judge, lookups);
  return motifs.map(({ id, name, edges }, index) => ({ k, id, name, edges, ...measured[index] }));
}

export function triadEstimates(judge: Judge, lookups: number): TriadEstimate[] {
  const rows = judge.measurements.map((each) => triadDensities(each, judge.isExact));
  const measured = measureFamily('triads', rows, judge, lookups);
  return TRIADS.map(({ id, arcs }, type) => ({ id, arcs, ...measured[type] }));
}

/** All the motifs of one size, or the 16 triads, from their densities in each measurement. */
function measureFamily(
  family: Family,
  rows: readonly number[][],
  judge: Judge,
  lookups: number,
): Omit<PatternEstimate, 'id'>[] {
  const { findings, measurements } = judge;
  const isTriads = family === 'triads';
  const k = isTriads ? WEDGE_SIZE : family;
  const first = isTriads ? FIRST_CONNECTED_TRIAD : 0;
  const allowances = judge.allowances(k);
  const ofCounts = judge.countAllowances(k);
  const counted = isTriads ? findings.counted.triads : findings.counted.motifs.get(k);
  // One motif that was not measured makes the total NaN, so a share of only some motifs is never given.
  const totals = rows.map((row) => sumOf(row.slice(first)));
  const shares = rows.map((row, i) =>
    row.map((density, index) => (index < first ? Number.NaN : density / totals[i])),
  );
  const measured = rows[0].map((_, index): Pattern => {
    const densities = rows.map((row) => row[index]);
    const counts = densities.map((density, i) => density * measurements[i].degreeSum);
    return { densities, counts, cycles: Math.max(0, linksOf(family, index) - (k - 1)) };
  });
  const omissions = measured.map((pattern) => omissionsOf(pattern, judge));
  const ofShares = omissionsOfShares(shares[0], omissions);
  const patterns = measured.map((pattern, index) => {
    const { maxError, doubts } = findings.standard(isTriads ? undefined : { k, index });
    const isRare = !findings.isCensus && sightingsOf(pattern, judge) < MIN_SIGHTINGS;
    const standard: Standard = { maxError, doubts: isRare ? [...doubts, 'few-sightings'] : doubts };
    return {
      counts: pattern.counts,
      concentration: judge.figure({
        scale: 'share',
        values: shares.map((row) => row[index]),
        k,
        standard,
        // An error in a count cancels in its share as far as it makes up the total.
        allowances: [...scaled(allowances, 1 - shares[0][index]), ...ofShares[index]],
      }),
      count: judge.figure({
        scale: 'count',
        values: pattern.counts,
        k,
        standard,
        allowances: [...ofCounts, ...omissions[index]],
        least: counted?.[index],
      }),
    };
  });
  const chance = againstChance(patterns.slice(first), family, judge, lookups);
  return patterns.map(({ concentration, count }, index) => {
    const { profile, ...figures } = chance[index - first] ?? {};
    return patternFields({ concentration, count, ...figures }, profile);
  });
}

function linksOf(family: Family, index: number): number {
  if (family !== 'triads') return catalogue(family)[index].edges.length;
  return new Set(TRIADS[index].arcs.map(([from, to]) => from + to)).size;
}
