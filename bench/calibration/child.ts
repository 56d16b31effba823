import { runTrial, type Trial } from './trial.js';

process.on('message', async (trial: Trial) => process.send?.(await runTrial(trial)));
