/** Where a row holds the two ends of its edge. */
export type Columns = readonly [from: number, to: number];

const FROM = /^(source|src|from|start|sender|follower|origin|ego|head|citing)(node|vertex|user)?(id|name)?$/;
const TO =
  /^(target|tgt|trg|dst|dest|destination|to|end|receiver|recipient|followee|followed|following|alter|tail|cited)(node|vertex|user)?(id|name)?$/;
/** Names that are surely the ends, where `start` and `end` might be dates. */
const SURE_FROM = /^(source|src)/;
const SURE_TO = /^(target|tgt|trg|dst)/;
const FIRST_OF_PAIR =
  /^(node|vertex|v|user|id|name|person|actor|account|author|character|protein|gene)(id)?[1a]$/;
const ROW_NUMBER = /^(|id|index|row|edge|edgeid|no|unnamed0)$/;
const ATTRIBUTE = /^(weight|value|count|score|rating|sign|type|label|time|timestamp|date|year)s?$/;

function plain(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

/** The columns that a row names as the ends of an edge, if it is such a header. */
export function namedColumns(fields: readonly string[]): Columns | undefined {
  const names = fields.map(plain);
  const find = (...patterns: RegExp[]): number =>
    names.findIndex((name) => patterns.every((pattern) => pattern.test(name)));
  const first = find(FIRST_OF_PAIR);
  const second = names[first]?.replace(/1$/, '2').replace(/a$/, 'b');
  const candidates: Columns[] = [
    [find(FROM, SURE_FROM), find(TO, SURE_TO)],
    [first, names.indexOf(second)],
    [find(FROM), find(TO)],
  ];
  return candidates.find(([from, to]) => from >= 0 && to >= 0);
}

/** Under any other header, the ends are the first two columns that are neither row numbers nor attributes. */
export function leadingColumns(header: readonly string[]): Columns {
  const names = header.map(plain);
  const [from, to] = [...names.keys()].filter(
    (column) => !ATTRIBUTE.test(names[column]) && !(column === 0 && ROW_NUMBER.test(names[0])),
  );
  // In `id,friend,weight` the first column is an end after all.
  return to === undefined ? [0, 1] : [from, to];
}
