// The static type of a class's `~standard`.
import type { Issue } from '../errors/errors.js';

/** Standard Schema v1 with its JSON Schema extension. Spelled out here, so that users need no package for it. */
export type Standard<Input, Output> = [Input] extends [unknown]
  ? {
      readonly version: 1;
      readonly vendor: string;
      readonly validate: (
        value: unknown,
      ) => { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly Issue[] };
      readonly jsonSchema: {
        readonly input: (options: DescribeOptions) => Record<string, unknown>;
        readonly output: (options: DescribeOptions) => Record<string, unknown>;
      };
      readonly types?: { readonly input: Input; readonly output: Output } | undefined;
    }
  : never;

// An alias, which the compiler can write out in a user's declarations.
type DescribeOptions = {
  readonly target: string;
  readonly libraryOptions?: Record<string, unknown> | undefined;
};
