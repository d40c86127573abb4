import { within } from "../model/input/shape.ts";

/** Runs a step whose errors are about the part of a model at `path`. */
export function at<T>(path: string, run: () => T): T {
  try {
    return run();
  } catch (error) {
    throw within(path, error);
  }
}
