import type { JSX } from 'preact';
import type { StopRule } from '../../../jobs/job.js';
import { Field } from '../field.js';
import type { ServiceError } from '../service/request.js';

/** `scale` turns a rule into the unit that the form asks for. */
const RULES = {
  lookups: { label: 'Lookups', scale: 1, min: 1 },
  relativeError: { label: 'Margin (%)', scale: 100, min: 0.001, max: 99, step: 'any' },
  requests: { label: 'Requests', scale: 1, min: 1 },
  steps: { label: 'Steps', scale: 1, min: 1 },
  seconds: { label: 'Minutes', scale: 1 / 60, min: 0.001, step: 'any' },
} as const;

type Rule = keyof typeof RULES;

export const ALL_RULES = Object.keys(RULES) as Rule[];

interface StopFieldsProps {
  readonly rules: readonly Rule[];
  readonly initial?: StopRule;
  readonly problem?: ServiceError;
}

export function StopFields({ rules, initial = {}, problem }: StopFieldsProps): JSX.Element {
  return (
    <div class="pairs">
      {rules.map((rule) => {
        const { scale, ...field } = RULES[rule];
        const value = initial[rule];
        return (
          <Field
            key={rule}
            {...field}
            type="number"
            name={`stop.${rule}`}
            defaultValue={value === undefined ? '' : String(Number((value * scale).toPrecision(15)))}
            error={errorOf(problem, `stop.${rule}`)}
          />
        );
      })}
    </div>
  );
}

export function stopFrom(fields: FormData): StopRule {
  const given = ALL_RULES.filter((rule) => fields.get(`stop.${rule}`));
  return Object.fromEntries(
    given.map((rule) => [
      rule,
      Number((Number(fields.get(`stop.${rule}`)) / RULES[rule].scale).toPrecision(15)),
    ]),
  );
}

/** The service's complaint, if it is about this field or an entry of it. */
export function errorOf(problem: ServiceError | undefined, field: string): string | undefined {
  return problem?.field?.replace(/\[\d+\]$/, '') === field ? problem.message : undefined;
}
