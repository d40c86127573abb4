/** The counter's trade-offs. No answer depends on them, so tests set tiny ones to make rare events common. */
export const countTuning = {
  /** Bytes for the cache, and as many again for the keys of the components under way. */
  cacheBytes: 1 << 27,
  /** Bytes of circuit after which it is folded into tallies. */
  circuitBytes: 1 << 27,
  /** Domains above this size are halved, so that each value's propagation starts from a small state. */
  fewValues: 32,
  /** Work that may go to a tree decomposition. */
  decomposingWork: 1e8,
  /** Probing stops after this much work without a failure. */
  probingPatience: 2e6,
  /** A sum with this many open terms is always tried as a spine; shorter ones may waste this share of all work. */
  manyTerms: 32,
  spineShare: 0.05,
  /** The most terms, choices and variables of a block. A constraint that shares as many terms may join the spine. */
  fewTerms: 4,
  mostChoices: 1 << 18,
  largestBlock: 200,
  /** Blocks that are alike are taken one by one while they are fewer than this. */
  fewAlike: 8,
  /** A step is taken in arrays once it has this many pairs of a state and a choice for each value of its sum. */
  densePairs: 4,
  /** Bytes for the layers of partial sums that are held at once. One layer may take twice as many. */
  layerBytes: 1 << 25,
};
