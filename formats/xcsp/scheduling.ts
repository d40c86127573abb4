// The XCSP3 constraints on tasks: noOverlap and cumulative.
import type { Builder } from "./builder.ts";
import { eachPair } from "./comparison.ts";
import { hull, refuse, widthOf } from "./domains.ts";
import { checkLength, type Condition, type Parts } from "./parts.ts";
import { all, any, compare, constant, equal, peak, product, sum, type Term } from "./terms.ts";

interface Span {
  readonly origin: Term;
  readonly length: Term;
}

interface Task extends Span {
  readonly height: Term;
}

function endOf({ origin, length }: Span): Term {
  return sum([origin, length]);
}

function apart(a: Span, b: Span): Term[] {
  return [compare(endOf(a), "le", b.origin), compare(endOf(b), "le", a.origin)];
}

/** No two tasks, or no two boxes of any number of dimensions, overlap. */
export function noOverlap(parts: Parts): Term {
  const { element, builder } = parts;
  const zeroIgnored = element.choice("zeroIgnored", ["true", "false"]) === "true";
  const both = [element.requiredChild("origins"), element.requiredChild("lengths")];
  // `x[][]` alone may be a flat list, so only tuples tell of boxes.
  const hasBoxes = both.some((part) => parts.text(part).trim().startsWith("("));
  const [origins, lengths] = both.map((part) =>
    hasBoxes ? parts.matrix(part) : parts.terms(part).map((term) => [term])
  );
  checkLength(lengths, origins.length, "lengths, one for each origin");
  const boxes = origins.map((corner, i) =>
    checkLength(lengths[i], corner.length, "lengths for each box")
      .map((length, d) => ({ origin: builder.share(corner[d]), length: builder.share(length) }))
  );
  const empty = (box: Span[]) => zeroIgnored ? box.map(({ length }) => equal(length, 0)) : [];
  const dimensions = boxes[0]?.length ?? 0;
  const leastLength = hull(boxes.flat().map(({ length }) => length)).min;
  if (dimensions === 1 && leastLength >= (zeroIgnored ? 0 : 1)) {
    const tasks = boxes.map(([{ origin, length }]) => [origin, length]);
    return compare(peak(tasks), "le", constant(1));
  }
  const pairs = eachPair(
    boxes,
    builder,
    4 * dimensions,
    (a, b) => any([...a.flatMap((span, d) => apart(span, b[d])), ...empty(a), ...empty(b)]),
  );
  return dimensions === 2 && leastLength >= 0 ? all([pairs, section(boxes, 0), section(boxes, 1)]) : pairs;
}

/** Implied: the rectangles that one line across an axis meets are no wider in all than the room for them. */
function section(boxes: readonly Span[][], axis: number): Term {
  const across = boxes.map((box) => box[1 - axis]);
  const room = widthOf(hull(across.flatMap((span) => [span.origin, endOf(span)]))) - 1;
  const tasks = boxes.map((box, i) => [box[axis].origin, box[axis].length, across[i].length]);
  return compare(peak(tasks), "le", constant(room));
}

/** The total height of the running tasks meets the condition at all times, also when none runs. */
function resource(allTasks: readonly Task[], condition: Condition, builder: Builder): Term {
  const tasks = allTasks.filter(({ length, height }) => length.max > 0 && height.value !== 0);
  const isCapacity = condition.operator === "le" || condition.operator === "lt";
  if (isCapacity && tasks.every(({ height }) => height.min >= 0)) {
    return condition.test(peak(tasks.map(({ origin, length, height }) => [origin, length, height])));
  }
  // A load changes only where a task starts or ends.
  builder.reserve(6 * tasks.length ** 2);
  const loads = tasks.flatMap((task) => [task.origin, endOf(task)]).map((time) =>
    sum(
      tasks.map((task) =>
        product([task.height, all([compare(task.origin, "le", time), compare(time, "lt", endOf(task))])])
      ),
    )
  );
  return all([constant(0), ...loads].map((load) => condition.test(load)));
}

/** The tasks that run at any one time, or those on any one machine, have heights that meet the condition. */
export function cumulative(parts: Parts): Term {
  const { element, builder } = parts;
  const origins = parts.required("origins").map((term) => builder.share(term));
  const column = (tag: string) =>
    checkLength(parts.required(tag), origins.length, `${tag}, one for each origin`).map((term) =>
      builder.share(term)
    );
  const [lengths, heights] = [column("lengths"), column("heights")];
  const tasks = origins.map((origin, i) => ({ origin, length: lengths[i], height: heights[i] }));
  const ends = element.child("ends") ? column("ends").map((end, i) => equal(endOf(tasks[i]), end)) : [];
  if (!element.child("machines")) return all([...ends, resource(tasks, parts.condition(), builder)]);

  const machines = column("machines");
  const list = element.requiredChild("conditions");
  const [first, conditions] = [list.integerAttribute("startIndex", 0), parts.conditions(list)];
  if (conditions.some(({ operator }) => operator !== "le" && operator !== "lt")) {
    refuse("<cumulative> with <machines> is supported only with the conditions le and lt");
  }
  if (machines.some(({ min, max }) => min < first || max >= first + conditions.length)) {
    refuse("<cumulative> needs a condition for each machine that a task may take");
  }
  builder.reserve(conditions.length * tasks.length);
  const loads = conditions.map((condition, m) => {
    const here = tasks.map((task, i) => ({
      ...task,
      height: builder.share(product([task.height, equal(machines[i], first + m)])),
    }));
    return resource(here, condition, builder);
  });
  return all([...ends, ...loads]);
}
