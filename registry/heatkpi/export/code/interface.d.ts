export interface Description {
  title?: string;
  /** A choice has none. */
  unit?: string;
  choices?: Array<string | boolean>;
  axes?: string[];
  /** In words. `low` and `high` are the outermost numbers that are accepted. */
  range?: string;
  low?: number;
  high?: number;
  /** An input may be left out. A result is left out where it lacks an input. */
  optional?: boolean;
}

/** An undefined value is null here. With any `errors`, all else is empty. */
export interface Report {
  results: { [Id in keyof Results]?: unknown };
  errors: Record<string, string>;
  /** For each result that cannot be computed, the inputs that it lacks. */
  missing: { [Id in keyof Results]?: string[] };
  /** The results that have no value because their `applies_when` does not hold. */
  not_applicable: Array<keyof Results>;
  warnings: Array<{ label: string; message: string }>;
  steps: Array<{ step: number; label: string; value: unknown }>;
}

export class InputError extends Error {}

/** The results for one case. An undefined number is NaN, and an undefined choice is null. */
export function evaluate(inputs: Inputs | ReadonlyMap<string, unknown>): Results;

/** One case as plain data: results, errors, missing inputs, warnings and the steps taken. */
export function report(
  inputs: Inputs | ReadonlyMap<string, unknown>,
  results?: Array<keyof Results>,
): Report;

export const INPUTS: Record<keyof Inputs, Description>;
export const RESULTS: Record<keyof Results, Description>;
export const METHOD: { editions: Record<string, string>; variants: string[]; fingerprint: string };
