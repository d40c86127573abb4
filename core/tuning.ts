/**
 * The constants that trade one kind of effort for another. No answer depends on them, so tests set tiny ones to
 * make rare events common, and put these back. Read a field where it is used: never copy it at load time.
 */
export const tuning = {
  // Propagation

  /** Work spent on propagating a new model. Any more is left to the queries, which have limits. */
  settlingWork: 2e7,
  /** And for each unit of the model's size. */
  settlingWorkPerUnit: 20,
  /** A model above this size keeps the facts that queries find. A smaller one finds them again in no time. */
  largeModel: 5000,
  /** A bound that has moved this often on one level is creeping. */
  creeping: 16,
  /** Trail entries after which a creeping propagation is squeezed. */
  longestRun: 8192,
  /** And for each cell of the store, so that a run has room for several turns of the longest cycle. */
  longestRunPerCell: 16,

  // Search with learning

  /** Conflicts of the shortest run between restarts. */
  firstRestart: 30,
  /** Learnt clauses kept at first, and how that grows with each reduction. */
  firstCapacity: 3000,
  capacityStep: 60,
  /** Learnt clauses after which branch and bound forgets some. */
  treeCapacity: 200,
  /** What is left of a variable's activity after each conflict. */
  activityDecay: 0.97,
  /** When twice this many variables are active, all but this many cool down. */
  hottest: 400,

  // Packed search

  /** A dense part has at least so many variables, and this share of all possible arcs between them. */
  fewestPacked: 8,
  leastDensity: 0.19,
  /** A domain is revised from once it is expected to prune this share of its neighbours' values. */
  leastPruning: 0.03,
  /** Nodes by which a consultation that finds no failure puts off later ones. */
  consultStep: 0.5,

  // Methods

  /** Conflicts that one search with learning may have before the methods take turns. */
  patience: 60,
  /** A total of more terms than this goes to the methods at once. */
  shortTotal: 24,
  /** A sum of more terms than this keeps a running slack. */
  longSum: 8,
  /** The work of each method's first turn, and for each unit of the model's size. */
  firstTurn: 100_000,
  firstTurnPerUnit: 20,
  /** Work after which branch and bound looks for cuts, beyond twice that of its first solve. */
  cutsAfter: 3_000_000,
  /** Work that cores have before any other method, for each unit of a model that is mostly clauses. */
  coreHeadStart: 1000,
  /** Work after which the search of a neighbourhood gives up. */
  neighbourhoodWork: 1_000_000,
  /** Work that a proposer must earn before its first turn. */
  proposersAfter: 5_000_000,
  /** And before interchangeable items are sought. */
  symmetryAfter: 1_000_000,
  /** The names of methods to leave out, to see what they are worth or to test the others alone. */
  without: [] as string[],
};
