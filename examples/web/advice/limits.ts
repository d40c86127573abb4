// Queries that may be stopped.
import { LimitError } from "../../../advisor.ts";

/** The result of a query that has no status to report a limit in, or undefined at the limit. */
export function inTime<T>(query: Promise<T>): Promise<T | undefined> {
  return query.catch((error) => error instanceof LimitError ? undefined : Promise.reject(error));
}

/** Passes on a list's items until `take` returns false. Tells whether the list ended, or is undefined at a limit. */
export function takeInTime<T>(
  items: AsyncIterable<T>,
  take: (item: T) => boolean,
): Promise<boolean | undefined> {
  return inTime((async () => {
    for await (const item of items) if (!take(item)) return false;
    return true;
  })());
}
