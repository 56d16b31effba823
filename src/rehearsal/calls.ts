import { type Ask, answer, type Call } from '../sources/http/call.js';

interface AnsweredCall<T> extends Call<T> {
  readonly value: T;
}

/** A call that holds its own answer. One that is known costs no request. */
export function callFor<T>(value: T, isKnown = false): AnsweredCall<T> {
  return {
    route: 'memory',
    path: '',
    value,
    known: isKnown ? answer(value) : undefined,
    read: () => answer(value),
  };
}

/** Answers the calls of a platform in memory. */
export const askInMemory: Ask = async <T>(call: Call<T>) => (call as AnsweredCall<T>).value;
