import type { Method } from '../../../estimation/plan.js';
import type { EdgeRule } from '../../../graph/lookup.js';
import type { JobRequest } from '../../../jobs/job.js';
import { ServiceError } from '../service/request.js';
import { stopFrom } from './stop-fields.js';

/** What the form holds, which may be incomplete. */
export function requestFrom(form: HTMLFormElement): JobRequest {
  const fields = new FormData(form);
  const text = (name: string): string | undefined => String(fields.get(name) ?? '').trim() || undefined;
  const list = (name: string, separator: RegExp): string[] =>
    (text(name) ?? '')
      .split(separator)
      .map((entry) => entry.trim())
      .filter(Boolean);
  const number = (name: string): number | undefined => (text(name) ? Number(text(name)) : undefined);
  const start = list('start', /,/);
  const motifs = list('motifs', /[\s,]/);
  const known = { nodes: number('known.nodes'), edges: number('known.edges') };
  return {
    name: text('name'),
    source: String(fields.get('source')),
    edges: text('edges') as EdgeRule | undefined,
    start: start.length > 0 ? start : undefined,
    k: fields.getAll('k').map(Number),
    stop: stopFrom(fields),
    method: text('method') as Method | undefined,
    seed: number('seed'),
    motifs: motifs.length > 0 ? motifs : undefined,
    known: known.nodes || known.edges ? known : undefined,
    // A source that cannot draw has no such box.
    draws: form.elements.namedItem('draws') && !fields.has('draws') ? false : undefined,
    maxCacheAgeSeconds: number('maxCacheAgeSeconds'),
  };
}

/** The service would refuse these too, but in the words of its schema. */
export function checkComplete({ k, stop }: JobRequest): void {
  if ([k].flat().length === 0) throw new ServiceError('Choose at least one motif size.', 400);
  if (Object.keys(stop).length === 0)
    throw new ServiceError('Say when the job should stop.', 400, 'stop.lookups');
}
