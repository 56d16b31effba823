// Given to `node --import`, this lets a process and its worker threads run the TypeScript source unbuilt.
import { register } from 'tsx/esm/api';

register();
