// Tidies up once the code that is running now has returned.

const tasks = new Set<() => void>();

function runTasks(): void {
  for (const task of tasks) {
    tasks.delete(task);
    task();
  }
}

/** Runs a task in a microtask, once however often it is asked for. Fake timers do not replace promises. */
export function afterJob(task: () => void): void {
  if (tasks.size === 0) void Promise.resolve().then(runTasks);
  tasks.add(task);
}
