import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { SourceView } from '../../../api/schemas/source.js';
import type { EdgeRule } from '../../../graph/lookup.js';
import type { Job, JobRequest } from '../../../jobs/job.js';
import { STOP_RULE_NAMES, type StopRuleName } from '../../../jobs/stop-rule.js';
import { duration } from '../../../text/numbers.js';
import { Check, Field, Select } from '../field.js';
import { jobLink } from '../links.js';
import { Notice } from '../notice.js';
import { postJson, type ServiceError } from '../service/request.js';
import { Forecast } from './forecast.js';
import { checkComplete, requestFrom } from './form-request.js';
import { errorOf, StopFields } from './stop-fields.js';

interface FormProps {
  readonly sources: readonly SourceView[];
  /** A job whose request fills the form at first. */
  readonly original?: Job;
}

const SIZES = [3, 4, 5, 6, 7, 8];
const FIRST = { k: [3, 4], stop: { lookups: 2000 } };
/** These are under “More options”. */
const RARE_RULES: readonly StopRuleName[] = ['steps'];
/** Complaints about these are shown at their fields, and the rest above the button. */
const SHOWN_IN_PLACE = /^(name|start|motifs|seed|stop\.|known\.)/;

const EDGE_MEANINGS: Record<EdgeRule, string> = {
  mutual: 'Two accounts are linked if each follows the other.',
  either: 'Two accounts are linked if either follows the other.',
  directed: 'As “either”, at no extra cost, with triads and reciprocity too.',
};

export function JobForm({ sources, original }: FormProps): JSX.Element {
  const form = useRef<HTMLFormElement>(null);
  const [source, setSource] = useState(sources.find(({ name }) => name === original?.source) ?? sources[0]);
  const [request, setRequest] = useState<JobRequest>();
  const [problem, setProblem] = useState<ServiceError>();
  const [isPosting, setPosting] = useState(false);
  const { k, stop } = original ?? FIRST;
  const copied = original?.source === source.name ? original : undefined;
  const isDrawing = source.draws !== null && request?.draws !== false;
  const maxAge = original?.maxCacheAgeSeconds;

  const read = (): void => setRequest(requestFrom(form.current as HTMLFormElement));
  useLayoutEffect(read, [source]);
  useEffect(() => {
    const field = form.current?.querySelector<HTMLElement>('[aria-invalid=true]');
    field?.closest('details')?.setAttribute('open', '');
    field?.focus();
  }, [problem]);

  const submit = async (event: Event): Promise<void> => {
    event.preventDefault();
    if (isPosting) return;
    setPosting(true);
    try {
      const filled = requestFrom(event.target as HTMLFormElement);
      checkComplete(filled);
      location.hash = jobLink((await postJson<Job>('v1/jobs', filled)).id);
    } catch (error) {
      setProblem(error as ServiceError);
      setPosting(false);
    }
  };

  return (
    <form ref={form} class="stack" onSubmit={submit} onInput={read}>
      <div class="pairs">
        <Select
          label="Source"
          name="source"
          options={sources.map(({ name }) => name)}
          initial={source.name}
          onChoose={(index) => setSource(sources[index])}
        />
        {source.edgeRules.length > 0 && (
          <Select
            key={`edges of ${source.name}`}
            label="Edge rule"
            name="edges"
            options={source.edgeRules}
            initial={copied?.edges ?? source.edges}
          />
        )}
        <small>{request?.edges ? EDGE_MEANINGS[request.edges] : source.graph}</small>
      </div>
      <div class="pairs">
        <Field
          key={source.suggestedStart}
          label="Start from"
          name="start"
          required={!isDrawing}
          placeholder={isDrawing ? 'random accounts' : 'id or handle'}
          defaultValue={copied?.start.join(', ') ?? source.suggestedStart ?? ''}
          error={errorOf(problem, 'start')}
        />
        <Field
          label="Name"
          name="name"
          placeholder="optional"
          defaultValue={original?.name}
          error={errorOf(problem, 'name')}
        />
        <small>
          {isDrawing ? 'The start is optional. It is an' : 'The crawl needs a start: an'} account's id or
          handle, or several with commas.
        </small>
      </div>
      <fieldset>
        <legend>Nodes in a motif</legend>
        <div class="chips">
          {SIZES.map((size) => (
            <label key={size}>
              <input type="checkbox" name="k" value={size} defaultChecked={k.includes(size)} />
              {size}
            </label>
          ))}
        </div>
      </fieldset>
      <fieldset>
        <legend>Stop at the first of</legend>
        <StopFields
          rules={STOP_RULE_NAMES.filter((rule) => !RARE_RULES.includes(rule))}
          initial={stop}
          problem={problem}
        />
        <small>
          A lookup reads one account's neighbours. A margin stops the job when the error bars are that close.
        </small>
      </fieldset>
      {source.draws && (
        <Check
          key={`draws of ${source.name}`}
          label="Draw random accounts"
          name="draws"
          defaultChecked={copied?.draws ?? true}
          hint={
            source.draws.isFair
              ? 'They find hubs that a walk would miss.'
              : 'Here they only find a start, if you give none.'
          }
        />
      )}
      <Check
        label={maxAge ? `Use no list older than ${duration(maxAge)}` : 'Fetch fresh lists, to measure change'}
        name="maxCacheAgeSeconds"
        value={String(maxAge ?? 0)}
        defaultChecked={maxAge !== undefined}
      />
      <MoreOptions original={original} problem={problem} />
      {request && <Forecast request={request} />}
      <div class="submit stack">
        {problem && !SHOWN_IN_PLACE.test(problem.field ?? '') && (
          <Notice tone="error">{problem.message}</Notice>
        )}
        <button type="submit" class="primary" aria-disabled={isPosting}>
          Start the job
        </button>
      </div>
    </form>
  );
}

function MoreOptions({ original, problem }: { original?: Job; problem?: ServiceError }): JSX.Element {
  const number = (label: string, name: string, value?: number): JSX.Element => (
    <Field
      label={label}
      name={name}
      type="number"
      min={1}
      defaultValue={value?.toString()}
      error={errorOf(problem, name)}
    />
  );
  // A job does not say whether its method was asked for. It was, if the other one could have served.
  const askedForWrw = original?.method === 'wrw' && original.k.every((size) => size <= 5);
  return (
    <details open={Boolean(original)}>
      <summary>More options</summary>
      <div class="stack">
        <div class="pairs">
          <Select
            label="Method"
            name="method"
            options={['', 'wrw-plus', 'wrw']}
            initial={askedForWrw ? 'wrw' : ''}
          />
          <Field
            label="Seed"
            name="seed"
            type="number"
            min={0}
            placeholder="random"
            defaultValue={original?.seed.toString()}
            error={errorOf(problem, 'seed')}
          />
          {number('Known accounts', 'known.nodes', original?.known?.nodes)}
          {number('Known edges', 'known.edges', original?.known?.edges)}
        </div>
        <Field
          label="Only these motifs"
          name="motifs"
          placeholder="G2, G8"
          defaultValue={original?.motifs?.join(', ')}
          error={errorOf(problem, 'motifs')}
        />
        <fieldset>
          <legend>Or stop at</legend>
          <StopFields rules={RARE_RULES} initial={original?.stop} problem={problem} />
        </fieldset>
      </div>
    </details>
  );
}
