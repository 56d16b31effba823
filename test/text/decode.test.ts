import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decodeText, EncodingError, TextStream } from '../../src/text/decode.js';

const lines = ['name: José', '名前: 𝒲', ...Array.from({ length: 12 }, (_, i) => `é${i} 中`), ''];
const encodings = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(text, 'utf16le'),
  (text) => Buffer.from(text, 'utf16le').swap16(),
];

it('gives the same text for any encoding, mark and line end, wherever the bytes are cut', () => {
  const pick = (values) => fc.constantFrom(...values);
  const cases = [
    pick(encodings),
    pick(['', '\ufeff']),
    pick(['\n', '\r\n', '\r']),
    fc.integer({ min: 1, max: 70 }),
  ];
  fc.assert(
    fc.property(...cases, (encode, mark, lineEnd, pieceSize) => {
      const bytes = encode(mark + lines.join(lineEnd));
      const stream = new TextStream();
      let text = '';
      for (let at = 0; at < bytes.length; at += pieceSize)
        text += stream.write(bytes.subarray(at, at + pieceSize));
      expect(text + stream.end()).toBe(lines.join('\n'));
      expect(stream.guessedCodePage).toBe(false);
    }),
    { seed: 1, numRuns: 300 },
  );
});

it('reads bytes that are not UTF-8 as Windows-1252, and says so', () => {
  const stream = new TextStream();
  expect(stream.end(Buffer.concat([Buffer.from('é '), Buffer.from([0xe9, 0x20, 0x80])]))).toBe('é é €');
  expect(stream.guessedCodePage).toBe(true);
});

it('refuses UTF-32, and UTF-16 that breaks off', () => {
  expect(() => decodeText(Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0]))).toThrow(EncodingError);
  expect(() => decodeText(Buffer.from([0xff, 0xfe, 0x61, 0, 0x62]))).toThrow(EncodingError);
});
