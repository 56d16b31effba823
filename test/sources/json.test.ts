import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseJson } from '../../src/sources/http/json.js';

function byTheStandard(text: string) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

test('a page of ids is read as JSON.parse reads it, whole or with any one fault', () => {
  const id = fc.oneof({ arbitrary: fc.nat(99_999).map(String), weight: 9 }, fc.string());
  const page = fc.record({
    name: fc.constantFrom('neighbors', '__proto__', 'next'),
    ids: fc.array(id, { maxLength: 5 }),
    rest: fc.constantFrom('', ',"next":null', ',"next":"a]\\"b"', ',"more":["1","2"]', ', "next":1'),
  });
  const fault = fc.record({
    at: fc.nat(),
    cut: fc.nat(1),
    put: fc.constantFrom('', '"', ',', ']', '}', '\\', ' ', '\n'),
  });
  fc.assert(
    fc.property(page, fault, ({ name, ids, rest }, { at, cut, put }) => {
      const whole = `{"${name}":${JSON.stringify(ids)}${rest}}`;
      const place = at % (whole.length + 1);
      for (const text of [whole, whole.slice(0, place) + put + whole.slice(place + cut)]) {
        expect(JSON.stringify(parseJson(text))).toBe(JSON.stringify(byTheStandard(text)));
      }
    }),
    { seed: 1, numRuns: 10_000 },
  );
});

test('a long number after a list of ids keeps its digits', () => {
  expect(parseJson('{"neighbors":["1","ann"],"next":9007199254740993}')).toEqual({
    neighbors: ['1', 'ann'],
    next: '9007199254740993',
  });
});
