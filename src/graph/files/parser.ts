import { enforce } from './limits.js';

/** Takes a file's text in order, a piece at a time. */
export interface Parser<Result = void> {
  write(text: string): void;
  end(): Result;
}

export interface LineParser<Result = void> {
  /** Lines come without their ending, and are numbered from 1. */
  line(text: string, number: number): void;
  end(): Result;
}

/** Told, a sentence at a time, what was skipped or dropped. */
export type Notify = (message: string) => void;

export function byLine<Result>(parser: LineParser<Result>): Parser<Result> {
  let unfinished = '';
  let number = 0;
  return {
    write(text) {
      const lines = text.split('\n');
      lines[0] = unfinished + lines[0];
      enforce('token', lines[0].length, number + 1);
      unfinished = lines.pop() as string;
      for (const line of lines) parser.line(line, ++number);
    },
    end() {
      if (unfinished !== '') parser.line(unfinished, ++number);
      return parser.end();
    },
  };
}

/** `pattern` must match each line end, and match a token that the end of the text breaks off. */
export function byToken(
  pattern: RegExp,
  parser: { token(text: string, line: number): void; end(): void },
): Parser {
  let unfinished = '';
  let scannedLength = 0;
  let line = 1;
  const scan = (isLast: boolean): void => {
    const text = unfinished;
    unfinished = '';
    for (const { 0: token, index } of text.matchAll(pattern)) {
      enforce('token', token.length, line);
      if (!isLast && index + token.length === text.length) unfinished = token;
      else if (token === '\n') line++;
      else {
        parser.token(token, line);
        for (let at = token.indexOf('\n'); at >= 0; at = token.indexOf('\n', at + 1)) line++;
      }
    }
    scannedLength = unfinished.length;
  };
  return {
    write(text) {
      unfinished += text;
      // A long token is scanned again only when it has doubled, so the time stays in step with its length.
      if (unfinished.length >= 2 * scannedLength) scan(false);
    },
    end() {
      scan(true);
      parser.end();
    },
  };
}
