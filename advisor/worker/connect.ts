// The caller's end of a worker.
import { LimitError } from "../../core/budget.ts";
import { ModelError } from "../../model/errors.ts";
import { isObject } from "../../model/input/shape.ts";
import type { CompileOptions, Query } from "../../model/query_types.ts";
import type { Model } from "../../model/types.ts";
import type { Checked } from "../inference.ts";
import type { Connection } from "../types.ts";
import { LISTENERS, QUERY_AT, type Reply, type Request, unpackError } from "./protocol.ts";
import { startWorker } from "./threads.ts";

/** These report a stop in their status. Any other is rejected as soon as its signal aborts. */
const SEARCHES = ["solve", "explain", "repair"];
const PLAIN = [...SEARCHES, "count", "counts", "options", "compare", "check", "records"];
const LISTS = ["ranked", "pareto", "alternatives"];

interface Waiter {
  readonly query: Query;
  resolve(reply: Reply): void;
  reject(error: unknown): void;
}

/** The request for a call. What a message cannot carry stays behind, and what is no query is left to be refused. */
function requestOf(id: number, member: string, written: unknown[]): [Request, Query] {
  const at = QUERY_AT.get(member) ?? 0;
  const args = [...written];
  const query: Query = isObject(args[at]) ? { ...args[at] } : {};
  const listeners = LISTENERS.filter((kind) => typeof query[kind] === "function");
  const kept: string[] = typeof query.signal?.aborted === "boolean" ? [...listeners, "signal"] : listeners;
  if (args[at] === undefined || isObject(args[at])) {
    args[at] = Object.fromEntries(Object.entries(query).filter(([key]) => !kept.includes(key)));
  }
  return [{ kind: "call", id, member, args, listeners, isAborted: query.signal?.aborted === true }, query];
}

class Link {
  /** The number of the latest call. */
  latest = 0;
  #worker!: Awaited<ReturnType<typeof startWorker>>;
  readonly #waiters = new Map<number, Waiter>();
  /** Why there is no worker any more. */
  #end: Error | undefined;

  async start(): Promise<void> {
    this.#worker = await startWorker((reply) => this.#receive(reply), (error) => this.close(error));
  }

  async call(member: string, args: unknown[]): Promise<unknown> {
    return (await this.#ask(...requestOf(++this.latest, member, args))).value;
  }

  async *list(member: string, args: unknown[]): AsyncGenerator<unknown> {
    const id = ++this.latest;
    const [request, query] = requestOf(id, member, args);
    try {
      let reply = await this.#ask(request, query);
      while (reply.kind === "item") {
        yield reply.value;
        reply = await this.#ask({ kind: "next", id }, query);
      }
    } finally {
      if (!this.#end) this.#worker.postMessage({ kind: "end", id });
    }
  }

  /** Stops a call that is still running, and rejects it without waiting for the worker. */
  abandon(id: number, error: unknown): void {
    if (this.#waiters.has(id)) this.#worker.postMessage({ kind: "stop", id });
    this.#waiters.get(id)?.reject(error);
  }

  close(reason: Error): void {
    this.#end ??= reason;
    this.#worker.terminate();
    for (const { reject } of this.#waiters.values()) reject(reason);
  }

  async #ask(request: Request, query: Query): Promise<Reply> {
    if (this.#end) throw this.#end;
    const { id } = request;
    const isSearch = request.kind === "call" && SEARCHES.includes(request.member);
    const stop = (): void =>
      isSearch
        ? this.#worker.postMessage({ kind: "stop", id })
        : this.abandon(id, new LimitError("abort signal"));
    if (request.kind === "next" && query.signal?.aborted) throw new LimitError("abort signal");
    try {
      this.#worker.postMessage(request);
    } catch (error) {
      throw new ModelError("", `a worker takes only plain data: ${Object(error).message}`);
    }
    query.signal?.addEventListener?.("abort", stop);
    try {
      return await new Promise((resolve, reject) => this.#waiters.set(id, { query, resolve, reject }));
    } finally {
      this.#waiters.delete(id);
      query.signal?.removeEventListener?.("abort", stop);
    }
  }

  #receive(reply: Reply): void {
    const waiter = this.#waiters.get(reply.id);
    if (reply.kind === "error") return waiter?.reject(unpackError(reply.value));
    if (reply.kind === "item" || reply.kind === "done") return waiter?.resolve(reply);
    try {
      waiter?.query[reply.kind]?.(reply.value as never);
    } catch (error) {
      this.abandon(reply.id, error);
    }
  }
}

/**
 * An advisor in a worker of its own, so that no query holds up the caller. Each member returns a promise or an
 * async iterator, and a query's `signal` stops it. A `view` also stops any earlier one, which rejects with `LimitError`.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { connect } from "@lexcsp/core/advisor";
 *
 * const shop = await connect({ variables: { size: ["large", "small"] } });
 * assertEquals(await shop.count(), 2n);
 * shop.close();
 * ```
 */
export async function connect<const M extends Model>(
  model: Checked<M>,
  options?: CompileOptions,
): Promise<Connection<M>> {
  const link = new Link();
  await link.start();
  // Compiling has no pauses, so only the end of its worker stops it.
  const abort = (): void => link.close(new LimitError("abort signal"));
  options?.signal?.addEventListener?.("abort", abort);
  const warnings = await link.call("open", [model, options]).catch((error) => {
    link.close(error);
    throw error;
  }).finally(() => options?.signal?.removeEventListener?.("abort", abort));
  const choices = new WeakMap<object, unknown>();
  let lastView = 0;
  return {
    ...Object.fromEntries(PLAIN.map((member) => [member, (...args: unknown[]) => link.call(member, args)])),
    ...Object.fromEntries(LISTS.map((member) => [member, (query: unknown) => link.list(member, [query])])),
    warnings,
    solveAsync: (query: unknown) => link.call("solve", [query]),
    view(query: unknown) {
      link.abandon(lastView, new LimitError("next view"));
      lastView = link.latest + 1;
      return link.call("view", [query]);
    },
    async whyNot(choice: object, query: unknown) {
      const answer = await link.call("whyNot", [choice, query]);
      choices.set(answer as object, { ...choice });
      return answer;
    },
    describe: (answer: object, query: unknown) => link.call("describe", [answer, query, choices.get(answer)]),
    close: () => link.close(new LimitError("end of its worker")),
  } as unknown as Connection<M>;
}
