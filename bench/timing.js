const BATCH_MS = 20;
const BATCHES = 9;
const WARM_MS = 100;
const WARM_STEPS = 10_000;

/** Results end up here, so that no work can be optimised away. */
export const sink = { value: undefined };

/** Milliseconds that one call takes. */
export function once(work) {
  const start = performance.now();
  sink.value = work();
  return performance.now() - start;
}

/** Nanoseconds for each step in the best of some batches, since noise only ever adds time. */
const bestBatch = (loop, count, batches) =>
  (Math.min(...Array.from({ length: batches }, () => once(() => loop(count)))) * 1e6) / count;

/** Nanoseconds for each of the `count` steps of `loop(count)`. */
export function time(loop) {
  let count = 16;
  while (once(() => loop(count)) < BATCH_MS) count *= 2;
  // A long step has run too few times by now for the engine to have optimised it.
  if (count < WARM_STEPS) loop(WARM_STEPS);
  return bestBatch(loop, count, BATCHES);
}

/** As `time`, in less of it: a tenth of a second to warm up, and as much again for the batches. */
export function timeWarm(loop) {
  const batchMs = WARM_MS / BATCHES;
  let count = 1;
  for (let spent = 0; spent < WARM_MS;) {
    const taken = once(() => loop(count));
    spent += taken;
    count = Math.ceil(count * Math.min(4, batchMs / taken));
  }
  return bestBatch(loop, count, BATCHES);
}

/** Heap bytes for each object that `create` returns and that stays alive. */
export function bytes(create, count = 20_000) {
  const kept = Array.from({ length: count });
  const used = () => (globalThis.gc(), globalThis.gc(), process.memoryUsage().heapUsed);
  const before = used();
  for (let index = 0; index < count; index++) kept[index] = create(index);
  const after = used();
  sink.value = kept.length;
  return (after - before) / count;
}
