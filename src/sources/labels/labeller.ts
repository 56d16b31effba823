import { hash } from 'node:crypto';
import { MAX_LABEL_VALUES, MAX_LABELS } from '../../graph/files/limits.js';
import type { AccountId, Labels } from '../../graph/lookup.js';
import { SourceConfigError } from '../config.js';
import { member } from '../http/json.js';
import { valuesAt } from '../platforms/fields.js';
import { SourceRefusedError } from '../source.js';
import type { LabelSettings } from './config.js';
import { type Classifier, classifierOf, type FieldKind } from './rule.js';

/** A field of a platform's profiles that rules may read. */
export interface ProfileField {
  readonly kind: FieldKind;
  /** Takes it from a profile as the platform sends it. When absent, the field's name is its place in the profile. */
  readonly read?: (profile: unknown) => unknown;
}

/** The fields by the names that rules give them. With `any`, a rule may name any place in a profile. */
export type ProfileFields = Readonly<Record<string, ProfileField>> | 'any';

/** The accounts of some profiles that belong to the source's graph. */
export interface Selection {
  readonly ids: AccountId[];
  readonly labels?: Labels;
}

/** The most instructions that all of a source's patterns may compile to. */
const MOST_INSTRUCTIONS = 8000;
/** What labelling one reply may take. Ordinary rules need a small fraction of it. */
const MOST_MS = { aReply: 1000, aProfile: 2 };

interface Label extends Pick<Classifier, 'values'> {
  of(profile: unknown): string | null;
}

/** Applies a source's `labels` and `only` to profiles as they arrive, so that nothing else of a profile is kept. */
export class Labeller {
  /** The labels' names. */
  readonly names: readonly string[];
  /** The fields that the rules read. */
  readonly fields: readonly string[];
  /** Changes with the rules, so that it can key a cache. Undefined when there are none. */
  readonly key: string | undefined;
  /** The accounts that the source keeps to, as in `bot is "no"`, and the settings that decide it. */
  readonly group: { readonly words: string; readonly settings: unknown } | undefined;
  private readonly labels = new Map<string, Label>();
  private readonly conditions: (readonly [Label, readonly string[]])[] = [];

  private isTooSlow = false;

  /** Throws `SourceConfigError`. */
  constructor({ labels = {}, only }: LabelSettings, fields: ProfileFields) {
    this.names = Object.keys(labels);
    if (this.names.length > MAX_LABELS)
      throw new SourceConfigError('labels', `can have at most ${MAX_LABELS} entries`);
    let instructions = 0;
    for (const [name, rule] of Object.entries(labels)) {
      const { kind, read } = fieldOf(fields, rule.field, `labels.${name}.field`);
      const { values, classify, size = 0 } = classifierOf(rule, kind, `labels.${name}`);
      if (values.length > MAX_LABEL_VALUES) {
        throw new SourceConfigError(
          `labels.${name}`,
          `can have at most ${MAX_LABEL_VALUES} values, counting "other"`,
        );
      }
      instructions += size;
      if (instructions > MOST_INSTRUCTIONS)
        throw new SourceConfigError(`labels.${name}`, "makes the source's patterns too large together");
      this.labels.set(name, { values, of: (profile) => classify(read(profile)) });
    }
    this.fields = [...new Set(Object.values(labels).map(({ field }) => field))];
    this.key = this.names.length > 0 ? hash('sha256', JSON.stringify(labels)).slice(0, 16) : undefined;

    const kept = Object.entries(only ?? {}).map(([name, choices]) => {
      const label = this.labels.get(name);
      if (!label) throw new SourceConfigError(`only.${name}`, 'must be the name of one of the "labels"');
      const values = [choices].flat().map((choice) => chosenValue(label, choice, `only.${name}`));
      this.conditions.push([label, values]);
      return { name, rule: labels[name], values };
    });
    this.group = only && {
      words: kept.map(({ name, values }) => `${name} is ${quoted(values).join(' or ')}`).join(' and '),
      settings: kept.map(({ rule, values }) => [rule, values]),
    };
  }

  /** Whether the account is one of those that the source keeps to. */
  admits(profile: unknown): boolean {
    return this.conditions.every(([label, values]) => values.includes(label.of(profile) ?? ''));
  }

  /** The accounts that it admits, in their order, with their labels. Throws `SourceRefusedError` if that is too slow. */
  select<Profile>(profiles: readonly Profile[], idOf: (profile: Profile) => AccountId): Selection {
    if (this.labels.size === 0) return { ids: profiles.map((profile) => idOf(profile)) };
    const isOverdue = timeLimit(MOST_MS.aReply + MOST_MS.aProfile * profiles.length);
    const ids: AccountId[] = [];
    const columns = [...this.labels].map(([name, label]) => ({
      name,
      label,
      values: [] as (string | null)[],
    }));
    for (const profile of profiles) {
      // Even a match in linear time is slow if its pattern has hundreds of wildcards. Other jobs share this thread.
      this.isTooSlow ||= isOverdue();
      if (this.isTooSlow) {
        throw new SourceRefusedError(
          `The patterns in the source's "labels" take too long to match. Simplify them, and restart the service.`,
        );
      }
      if (!this.admits(profile)) continue;
      ids.push(idOf(profile));
      for (const { label, values } of columns) values.push(label.of(profile));
    }
    return {
      ids,
      labels: { ids, columns: Object.fromEntries(columns.map(({ name, values }) => [name, values])) },
    };
  }
}

/** Both the clock and the processor's time must pass it, so that a busy or sleeping machine does not. */
function timeLimit(ms: number): () => boolean {
  const [startedAt, usedBefore] = [performance.now(), process.cpuUsage()];
  return () => performance.now() - startedAt > ms && process.cpuUsage(usedBefore).user > 1000 * ms;
}

function fieldOf(
  fields: ProfileFields,
  name: string,
  path: string,
): { kind?: FieldKind; read: (profile: unknown) => unknown } {
  const atPlace = (profile: unknown): unknown => {
    const values = valuesAt(profile, name);
    return name.includes('[]') ? values : (values?.[0] ?? member(profile, name));
  };
  if (fields === 'any') return { read: atPlace };
  if (Object.hasOwn(fields, name)) return { kind: fields[name].kind, read: fields[name].read ?? atPlace };
  throw new SourceConfigError(path, `must be one of ${Object.keys(fields).join(', ')}`);
}

function chosenValue({ values }: Label, choice: string | number | boolean, path: string): string {
  const spellings = typeof choice === 'boolean' ? [`${choice}`, choice ? 'yes' : 'no'] : [`${choice}`];
  const value = values.find((it) => spellings.some((text) => text.toLowerCase() === it.toLowerCase()));
  if (value !== undefined) return value;
  throw new SourceConfigError(path, `must be among the label's values: ${quoted(values).join(', ')}`);
}

function quoted(values: readonly string[]): string[] {
  return values.map((value) => JSON.stringify(value));
}
