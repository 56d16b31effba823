/** Where a row holds the two ends of its edge. */
export type Columns = readonly [from: number, to: number];

/** The header of Waddle's own CSV, which is also Gephi's. */
export const EXPORT_HEADER = /^Source,Target,Type(,|$)/;

const VERB = '(?:follow|call|retweet|mention|trust|subscrib|invit|nominat|endors|repli)';
const FROM = `from|sender|follower|origin|ego|citing|${VERB}(?:er|or|edby)`;
const TO =
  'target|tgt|trg|dst|dest|destination|to|receiver|recipient|followee|followed|following|alter|cited';
/** The headings of a link's two ends, the surest first: `start` and `end` might be dates. */
const ROLES = [
  ['source|src', 'target|tgt|trg|dst'],
  [FROM, TO],
  [FROM, `${VERB}e[ed]`],
  ['tail', 'head'],
  ['source|src|start|from', 'dest|destination|to|end|receiver|recipient'],
].map((pair) => pair.map(rolePattern));
const [FROM_ROLE, TO_ROLE] = [`source|src|${FROM}`, `${TO}|follows|${VERB}e[ed]`].map((words) =>
  rolePattern(`(?:${words})s?\\d*`),
);
const FIRST_OF_PAIR =
  /^(node|vertex|v|user|id|name|person|actor|account|author|character|protein|gene)(id)?[1a]$/;
const ROW_NUMBER = /^(|index|row|edge|edgeid|no|unnamed0)$/;
const ATTRIBUTE =
  /^(weight|value|count|freq|score|rating|sign|type|label|year|month|week|wave|period|round|layer|age|degree|createdat|(start|end|date)?(time|timestamp|date))s?$/;
const HEADING =
  /^(id|did|name|handle|user|username|node|friend|follow(s|er|ing|ed|ee)?|neighbou?r|author|actor|account|person|source|target|mention(ed)?|contact|parent|child|subject|object)s?$/;

/** Captures what follows the role, such as the `id` of `source_id`. */
function rolePattern(words: string): RegExp {
  return new RegExp(`^(?:${words})((?:node|vertex|user|account)?(?:id|did|name|screenname|handle|label)?)$`);
}

export function plain(name = ''): string {
  return name
    .slice(0, 10_000)
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** Whether a field has a word that columns are named by, as `friend_id` and `userName` have. */
export function isHeading(field = ''): boolean {
  const words = field.slice(0, 100).split(/[\s_.-]+|(?<=\p{Ll})(?=\p{Lu})/u);
  return words.some((word) => HEADING.test(word.toLowerCase())) && !/\d/.test(field);
}

/** Whether a column's heading says that it holds row numbers, weights, times or the like. */
export function isAttribute(heading: string | undefined, column: number): boolean {
  return (
    heading !== undefined &&
    (ATTRIBUTE.test(plain(heading)) || (column === 0 && ROW_NUMBER.test(plain(heading))))
  );
}

/** The columns that a row names as the two ends of an edge, if it is such a header. An id goes with an id. */
export function namedColumns(fields: readonly string[]): Columns | undefined {
  const names = fields.slice(0, 200).map(plain);
  const [sure, ...others] = ROLES.map((patterns): Columns => {
    const [froms, tos] = patterns.map((pattern) => names.map((name) => pattern.exec(name)?.[1]));
    const shared = froms.filter((detail) => detail !== undefined && tos.includes(detail));
    const best = shared.includes('') ? '' : (shared.find((detail) => detail?.endsWith('id')) ?? shared[0]);
    const [from, to] = [froms, tos].map((list) =>
      list.findIndex((detail) => detail !== undefined && detail === (best ?? detail)),
    );
    // An arc runs from its tail to its head, but a knowledge graph's relation runs from the head to the tail.
    return /^tail/.test(names[from]) && names.some((name) => /^(rel|predicate)/.test(name))
      ? [to, from]
      : [from, to];
  });
  // V1, V2, V3 is what R calls any columns.
  const first = names.findIndex(
    (name) => FIRST_OF_PAIR.test(name) && !(name === 'v1' && names.includes('v3')),
  );
  const numbered: Columns = [first, names.indexOf(names[first]?.replace(/1$/, '2').replace(/a$/, 'b'))];
  return [sure, numbered, ...others].find(([from, to]) => from >= 0 && to >= 0);
}

/** 1 if a role in either heading says that links run from the first to the second, −1 if back, and 0 if neither says. */
export function directionOf(first: string | undefined, second: string | undefined): number {
  const roleOf = (name: string): number => Number(FROM_ROLE.test(name)) - Number(TO_ROLE.test(name));
  return Math.sign(roleOf(plain(first)) - roleOf(plain(second)));
}

/** Whether a header runs `name, friend1, friend2, friend3`. */
export function namesNeighbors(header: readonly string[]): boolean {
  const stems = new Set(header.slice(1).map((name) => plain(name).replace(/\d+$/, '')));
  const isNeighbor = /friend|neighbo|follow|contact|alter|nomin|choice|target|adj/.test([...stems][0]);
  return header.length > 2 && stems.size === 1 && isNeighbor;
}
