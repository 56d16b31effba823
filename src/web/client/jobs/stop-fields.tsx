import type { JSX } from 'preact';
import { STOP_RULE_NAMES, STOP_RULES, type StopRule, type StopRuleName } from '../../../jobs/stop-rule.js';
import { Field } from '../field.js';
import type { ServiceError } from '../service/request.js';

interface StopFieldsProps {
  readonly rules?: readonly StopRuleName[];
  readonly initial?: StopRule;
  readonly problem?: ServiceError;
}

export function StopFields({ rules = STOP_RULE_NAMES, initial = {}, problem }: StopFieldsProps): JSX.Element {
  return (
    <div class="limits">
      {rules.map((rule) => {
        const { scale, ...field } = STOP_RULES[rule].field;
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
  const given = STOP_RULE_NAMES.filter((rule) => fields.get(`stop.${rule}`));
  return Object.fromEntries(
    given.map((rule) => [
      rule,
      Number((Number(fields.get(`stop.${rule}`)) / STOP_RULES[rule].field.scale).toPrecision(15)),
    ]),
  );
}

/** The service's complaint, if it is about this field or an entry of it. */
export function errorOf(problem: ServiceError | undefined, field: string): string | undefined {
  return problem?.field?.replace(/\[\d+\]$/, '') === field ? problem.message : undefined;
}
