import { ValidationError } from 'makeclass';

/** The result of one demonstration. */
export interface Outcome {
  summary: string;
  passed: boolean;
  faults: string[];
}

/** Whether an action goes through. Only a `ValidationError` counts as a refusal; any other error is a fault. */
export function isAccepted(action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (error instanceof ValidationError) return false;
    throw error;
  }
}
