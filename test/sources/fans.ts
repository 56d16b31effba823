import { friends, names } from './harness.js';

export const TYPES = ['plain', 'bluesky', 'mastodon', 'github'] as const;
export const FANS = names('n', 25);
export const graph = friends({ ann: FANS, bo: ['cy'] });
export const page = (neighbors, next = null) => ({ status: 200, body: { neighbors, next } });
