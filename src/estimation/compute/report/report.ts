import type { Estimates } from '../../estimates.js';
import type { Evidence } from '../../evidence/evidence.js';
import { reportedBy } from '../../statistics/document.js';
import { groupEstimates } from '../groups/groups.js';
import { chanceWarnings } from './chance.js';
import { degreeDistributions } from './degrees.js';
import type { Findings } from './findings.js';
import { Judge } from './judge.js';
import { KNOWN_SIZE_NOTE } from './known-size.js';
import { networkEstimate } from './network.js';
import { motifEstimates, triadEstimates } from './patterns.js';
import { crawlWarnings, deadEndWarnings, hubWarnings, resultWarnings } from './warnings.js';

/** Turns a method's findings into the estimates document. */
export function report(evidence: Evidence, findings: Findings): Estimates {
  const { plan, progress, unreadable } = evidence;
  const { entries } = evidence.celebrities;
  const isDirected = plan.edges === 'directed';
  const judge = new Judge(findings, evidence);
  const isReported = reportedBy(plan);
  const motifs = plan.sizes
    .flatMap((k) => motifEstimates(k, judge, progress.lookups))
    .filter(({ id }) => isReported(id));
  const triads = isDirected ? triadEstimates(judge, progress.lookups) : undefined;
  const network = networkEstimate(judge, isDirected);
  const degrees = degreeDistributions(judge);
  const draws =
    findings.draws ?? (plan.frame && { accounts: evidence.drawn ?? 0, largestUnseenDegree: null });
  const groups = evidence.labels.length > 0 && groupEstimates(evidence, judge);
  return {
    method: plan.method,
    seed: plan.seed,
    progress,
    ...(plan.edges && { edges: plan.edges }),
    motifs,
    ...(triads && { triads }),
    network,
    degrees,
    ...(groups && { groups }),
    unreadable,
    ...(draws && { draws }),
    ...(entries?.read && { leftOut: { entries: entries.read, share: 1 - entries.kept / entries.read } }),
    basis: [...judge.basis, ...(judge.known && !judge.isCounted ? [KNOWN_SIZE_NOTE] : [])],
    warnings: [
      ...crawlWarnings(evidence, findings),
      ...deadEndWarnings(evidence, findings),
      ...judge.warnings,
      ...hubWarnings(evidence, findings, network),
      ...resultWarnings({ motifs, triads, network }, judge),
      ...chanceWarnings(motifs, triads),
    ],
  };
}
