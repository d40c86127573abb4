// The methods that take turns on a stage. To add one, write its file, and a line here.
import type { Steps } from "../../core/budget.ts";
import type { Method } from "../scheduler.ts";
import type { Stage } from "../stage.ts";
import { cores } from "./cores.ts";
import { dealing } from "./dealing.ts";
import { descent, guided } from "./descent.ts";
import { packed, plain } from "./exhaustion.ts";
import { neighbourhoods } from "./neighbourhoods.ts";
import { ordered } from "./ordered.ts";
import { tree } from "./tree.ts";

export interface StageMethod extends Method {
  /** Once the stage is proved: leaves on level 0 what will help with later goals. */
  bequeath?(): Steps<void>;
}

/** By name: what makes a method for a stage, or none where it does not apply. */
export type Roster = Readonly<Record<string, (stage: Stage) => StageMethod[]>>;

export const METHODS: Roster = {
  descent,
  ordered,
  packed,
  plain,
  tree,
  guided,
  cores,
  neighbourhoods,
  dealing,
};
