import { type ChildProcess, fork } from 'node:child_process';
import type { Trial, TrialResult } from './trial.js';

/** Runs trials side by side. They get processes, not threads, because CPU time is counted by process. */
export class Pool<Task extends { readonly seed: number } = Trial, Result = TrialResult> {
  private readonly children: ChildProcess[];

  constructor(size: number, script = './child.js') {
    this.children = Array.from({ length: size }, () => fork(new URL(script, import.meta.url)));
  }

  /** Runs a trial once for each of as many seeds, from its own up. */
  async repeat(trial: Task, runs: number): Promise<Result[]> {
    const results: Result[] = [];
    let next = 0;
    const work = async (child: ChildProcess): Promise<void> => {
      for (let run = next++; run < runs; run = next++) {
        results[run] = await ask(child, { ...trial, seed: trial.seed + run });
      }
    };
    await Promise.all(this.children.map(work));
    return results;
  }

  close(): void {
    for (const child of this.children) child.kill();
  }
}

function ask<Result>(child: ChildProcess, trial: object): Promise<Result> {
  return new Promise((resolve, reject) => {
    const fail = (): void => reject(new Error(`This run failed: ${JSON.stringify(trial)}`));
    child.once('exit', fail);
    child.once('message', (result: Result) => {
      child.off('exit', fail);
      resolve(result);
    });
    child.send(trial);
  });
}
