export { sizeWarnings } from '../estimation/compute/wrw/size-warnings.js';
