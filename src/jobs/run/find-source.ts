import type { Source } from '../../sources/source.js';
import { describeSource } from '../admission.js';
import { type Ending, fieldsAfter, paused } from './ending.js';
import type { Lease } from './lease.js';

/** A job's source on this worker. A job sees one graph, so it goes on with another only when told to. */
export async function findSource(
  sources: ReadonlyMap<string, Source>,
  lease: Lease,
): Promise<Source | Ending> {
  const { graphKey, offeredGraphKey, accounts, plan } = lease.record;
  const { name } = lease.record.source;
  const source = sources.get(name);
  if (source === undefined) {
    return paused('source-missing', `The worker has no source "${name}". Configure it, then resume the job.`);
  }
  if (plan.frame && source.paging.frame?.isFair !== plan.frame.isFair) {
    const message = `The job draws random accounts, and source "${name}" no longer draws them as it did. Put its "draws" setting back, then resume the job.`;
    return paused('source-changed', message);
  }
  // A job that began without labels goes on without them.
  const labelsKey = accounts === null || lease.record.labelsKey ? source.labelsKey : undefined;
  const presentKey = source.graphKey(plan.edges) + (labelsKey ?? '');
  if (presentKey === graphKey + (lease.record.labelsKey ?? '')) {
    if (offeredGraphKey !== null) await lease.amend(() => ({ offeredGraphKey: null }));
    return source;
  }
  if (accounts === null || presentKey === offeredGraphKey) {
    const described = { ...(await describeSource(source, plan.edges)), labelsKey };
    await lease.amend(() => ({ ...described, offeredGraphKey: null, hasSourceChanged: accounts !== null }));
    return source;
  }
  const ending = paused(
    'source-changed',
    source.graphKey(plan.edges) === graphKey
      ? `The label rules of source "${name}" have changed. Put them back and resume the job, or resume it as it is if they give the same labels.`
      : `The settings of source "${name}" now describe another graph. Put them back and resume the job, or resume it as it is if the graph is the same.`,
  );
  await lease.amend((record) => ({ offeredGraphKey: presentKey, ...fieldsAfter(ending, record) }));
  return ending;
}
