// A plan as something to draw. Plain data, so that it can leave a worker.

/** A span, a stop on a tour, or a part of someone's load. */
export interface Item {
  readonly label: string;
  /** Its place on the chart's scale. */
  readonly start: number;
  readonly end: number;
  /** That place in words, such as "09:00–09:45". */
  readonly text: string;
  /** The variables that put it there. The first stands for the item. */
  readonly variables: readonly string[];
}

/** A room, a vehicle or a person, with its items in order. */
export interface Lane {
  readonly label: string;
  readonly items: readonly Item[];
  /** For shares: what the items add up to, in words. */
  readonly total?: string;
}

export interface Chart {
  readonly kind: "spans" | "tour" | "shares";
  readonly title: string;
  readonly lanes: readonly Lane[];
  /** The ends of the scale. */
  readonly start: number;
  readonly end: number;
  /** For spans: round times on the scale. */
  readonly ticks: readonly (readonly [time: number, text: string])[];
}
