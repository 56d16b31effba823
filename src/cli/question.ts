import { existsSync } from 'node:fs';
import { Readable } from 'node:stream';
import type { Command } from 'commander';
import type { Recomputed } from '../bundle/recompute.js';
import type { ServiceClient } from './client/client.js';
import { type LabelFlags, labelsOption, readLabelsFlag } from './graph-file.js';
import { note } from './output.js';
import { inFlagsIfPlanError, sizeOption } from './plan-options.js';

// A finished crawl can be asked for other sizes, or with a table of labels, and no request is made.

export interface Question extends LabelFlags {
  readonly k?: number[];
}

export const JOB_OR_BUNDLE_ARGUMENT = [
  '<job>',
  "a job's id, the beginning of its id, or its name; or a bundle, which needs no service",
] as const;

export function addQuestionOptions(command: Command): void {
  command
    .optionsGroup('Compute anew from the lists that it has, with no request:')
    .addOption(sizeOption("motif sizes, such as 5 or 3-5 (default: the job's)"))
    .addOption(labelsOption());
}

export function isAsked({ k, labels }: Question): boolean {
  return k !== undefined || labels !== undefined;
}

export async function isBundle(file: string): Promise<boolean> {
  return existsSync(file) && (await import('../bundle/format.js')).isBundle(file);
}

export async function askBundle(file: string, question: Question): Promise<Recomputed> {
  const { recomputeBundle } = await import('../bundle/recompute.js');
  const labels = await readLabelsFlag(question);
  return noted(await recomputeBundle(file, { k: question.k, labels }).catch(inFlagsIfPlanError));
}

export async function askJob(
  client: ServiceClient,
  id: string,
  { k, labels }: Question,
): Promise<Recomputed> {
  return noted(await client.recompute(id, k, labels === undefined ? undefined : await unpacked(labels)));
}

function noted(answer: Recomputed): Recomputed {
  for (const line of answer.notes) note(line);
  return answer;
}

async function unpacked(file: string): Promise<Readable> {
  const { openBytes } = await import('../graph/files/bytes.js');
  const chunks: Uint8Array[] = [];
  try {
    for await (const { bytes } of openBytes(file, note)) chunks.push(bytes);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new Error(`${file}: ${code === 'ENOENT' ? 'There is no such file.' : message}`);
  }
  return Readable.from(chunks, { objectMode: false });
}
