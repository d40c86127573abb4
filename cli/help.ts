// The npm package has no deno.json to read this from. A test keeps the two equal.
export const VERSION = "lexcsp 0.1.0\n";

export const HELP = `Finds the best solution that keeps a model's rules.

Usage: lexcsp [COMMAND] FILE [FLAGS]
       lexcsp why-not FILE NAME=VALUE... [FLAGS]

FILE is a JSON model, a catalogue in CSV or JSON, UVL, FeatureIDE XML,
DIMACS CNF or XCSP; - is standard input.

Commands:
  solve          the best solution (the default); --top K for the K best
  explain        why it is not better, or why there is none
  why-not        what a choice would cost, or why it is impossible
  pareto         the trade-offs: solutions that none beats on all criteria
  alternatives   the best solution under each order of importance
  options        the values that are still possible
  count          the number of solutions
  counts         the number of solutions that have each value
  repair         which of the --given choices to give up, the last first
  configure      choose step by step, among the possible values
  convert        write the model --to json or --to wcsp

The question (each flag may be repeated):
  --prefer C             what matters, most important first, in place of the
                         model's: zoom, zoom=optical,digital, min:EXPR,
                         max:EXPR or satisfy:EXPR; with min:EXPR~5% or ~50,
                         all within that of the best tie
  --given NAME=VALUE     a choice already made; NAME=A,B accepts either, and
                         NAME=A..B, A.. or ..B a range
  --where EXPR           one more constraint
  --from FILE            an earlier solution, or what --json printed, to start
                         from; changes(NAME) counts what differs from it
  --before I,J           alternatives: criterion I stays above criterion J,
                         each by its name or its number from 0
A NAME is a variable, a definition, cpu.price or shift[Ana][6].

Output:
  --show EXPR            print this in place of the variables; repeatable
  --of NAME              options, counts, configure: only these; repeatable
  --top K                solve, pareto, alternatives: up to K solutions
  --distinct             with --top: only one solution for equal scores
  --distinct-by NAME     solve: the best solution for each value; repeatable
  --json                 the library's return value as JSON

Search:
  --time-limit SECONDS   stop early with the best so far, as Ctrl-C does
  --node-limit N
  --algorithm A          auto (default), lexical, bnb, staged, exhaustive
  --propagation P        mac (default), fc
  --variable-order O     min-domain (default), ff2, dom-wdeg
  --value-order O        preference (default), min-conflicts

Files that leave something open:
  --decimal MARK         the decimal mark in CSV: . or ,
  --header LINE          the line of a CSV file that names its columns
  --text COLUMN          keep a CSV column as it is written; repeatable
  --encoding NAME        the code page, such as windows-1250 or shift_jis

  -h, --help             -V, --version

Exit status: 0 answered, 1 infeasible, 2 bad input or usage, 3 stopped early.

Examples:
  lexcsp cars.csv --given year=2010..2015 --prefer max:hwy --top 5
  lexcsp laptops.csv --prefer 'min:price~5%' --prefer min:weight
  lexcsp pareto laptops.csv --prefer min:price --prefer min:weight
  lexcsp why-not camera.json zoom=digital
`;
