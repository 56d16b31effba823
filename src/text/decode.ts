import { Buffer, isUtf8 } from 'node:buffer';

/** Bytes that are not text, or not in an encoding that can be read. The message goes on from a file's name. */
export class EncodingError extends Error {
  override readonly name = 'EncodingError';
}

type Decode = (bytes: Uint8Array, isLast: boolean) => string;

/**
 * Turns a file as people save it into clean text, piece by piece. It reads UTF-8 and UTF-16, with or without a
 * byte-order mark, takes bytes that are not UTF-8 for Windows-1252, and ends every line with `\n`.
 */
export class TextStream {
  /** Whether some bytes were taken for Windows-1252, which is a guess. */
  guessedCodePage = false;
  private decode: Decode | undefined;
  private held: Uint8Array = new Uint8Array(0);
  private endedInReturn = false;

  write(bytes: Uint8Array): string {
    return this.convert(bytes, false);
  }

  end(bytes: Uint8Array = new Uint8Array(0)): string {
    return this.convert(bytes, true);
  }

  private convert(fresh: Uint8Array, isLast: boolean): string {
    const bytes = this.held.length > 0 ? Buffer.concat([this.held, fresh]) : fresh;
    if (!this.decode && bytes.length < SNIFFED_BYTES && !isLast) {
      this.held = bytes;
      return '';
    }
    this.held = bytes.subarray(0, 0);
    this.decode ??= utf16Decoder(bytes) ?? ((piece, last) => this.decodeEightBit(piece, last));
    const text = this.decode(bytes, isLast);
    if (text === '') return '';
    if (text.includes('\0'))
      throw new EncodingError('is not a text file in UTF-8 or UTF-16: it holds a NUL character');
    const splitNewline = this.endedInReturn && text.startsWith('\n');
    this.endedInReturn = text.endsWith('\r');
    // Files that were joined have byte-order marks in the middle too.
    return (splitNewline ? text.slice(1) : text).replace(/\r\n?/g, '\n').replaceAll('\ufeff', '');
  }

  /** Each run of bytes above ASCII is judged whole and alone, so one name reads the same wherever it stands. */
  private decodeEightBit(bytes: Uint8Array, isLast: boolean): string {
    const end = isLast ? bytes.length : bytes.findLastIndex((byte) => byte < 0x80) + 1;
    this.held = bytes.subarray(end);
    if (this.held.length > LONGEST_RUN) throw new EncodingError('is not a text file in UTF-8 or UTF-16');
    const whole = Buffer.from(bytes.buffer, bytes.byteOffset, end);
    if (isUtf8(whole)) return whole.toString('utf8');
    this.guessedCodePage = true;
    const codePage = new TextDecoder('windows-1252');
    return whole.toString('latin1').replace(/[\x80-\xff]+/g, (run) => {
      const runBytes = Buffer.from(run, 'latin1');
      // Some versions of Node decode this page as Latin-1 unless they are streaming.
      return isUtf8(runBytes) ? runBytes.toString('utf8') : codePage.decode(runBytes, { stream: true });
    });
  }
}

/** Decodes a whole file as `TextStream` does. */
export function decodeText(bytes: Uint8Array): string {
  return new TextStream().end(bytes);
}

const SNIFFED_BYTES = 64;
const LONGEST_RUN = 1 << 20;

function utf16Decoder(bytes: Uint8Array): Decode | undefined {
  const encoding = utf16Kind(bytes.subarray(0, SNIFFED_BYTES));
  if (!encoding) return undefined;
  const decoder = new TextDecoder(encoding, { fatal: true });
  return (piece, isLast) => {
    try {
      return decoder.decode(piece, { stream: !isLast });
    } catch {
      throw new EncodingError('starts as UTF-16 but does not go on so. Save it again as UTF-8');
    }
  };
}

/** With no mark, UTF-16 shows in the zero half of every space, digit and line end. */
function utf16Kind(head: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  const zeros = [0, 0];
  for (const [index, byte] of head.entries()) if (byte === 0) zeros[index % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) <= head.length / 16) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}
