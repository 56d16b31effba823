import { canonicalMask } from './canonical.js';
import { catalogue } from './catalogue.js';
import { maskOf, pairCount } from './edge-mask.js';

/** Gives the index in the catalogue of the graph with this edge mask, or −1 if it is not connected. */
export type Classifier = (edgeMask: number) => number;

/** Up to six nodes every mask has a slot of its own. Above that, a mask evicts the one in its slot. */
const MAX_SLOT_BITS = 18;

const classifiers = new Map<number, Classifier>();

export function classifier(k: number): Classifier {
  let classify = classifiers.get(k);
  if (!classify) {
    classify = createClassifier(k);
    classifiers.set(k, classify);
  }
  return classify;
}

function createClassifier(k: number): Classifier {
  const indexOf = new Map(catalogue(k).map(({ edges }, index) => [canonicalMask(k, maskOf(edges)), index]));
  const slotBits = Math.min(pairCount(k), MAX_SLOT_BITS);
  const masks = new Int32Array(1 << slotBits).fill(-1);
  const indices = new Int16Array(1 << slotBits);
  return (mask) => {
    const slot = (mask ^ Math.imul(mask >> slotBits, 0x9e3779b1)) & (masks.length - 1);
    if (masks[slot] !== mask) {
      masks[slot] = mask;
      indices[slot] = indexOf.get(canonicalMask(k, mask)) ?? -1;
    }
    return indices[slot];
  };
}
