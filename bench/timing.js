const BATCH_MS = 20;
const BATCHES = 9;

/** Results end up here, so that no work can be optimised away. */
export const sink = { value: undefined };

/** Milliseconds that one call takes. */
export function once(work) {
  const start = performance.now();
  sink.value = work();
  return performance.now() - start;
}

/** Nanoseconds for each of the `count` steps of `loop(count)`: the best batch, since noise only ever adds time. */
export function time(loop) {
  let count = 16;
  while (once(() => loop(count)) < BATCH_MS) count *= 2;
  return (Math.min(...Array.from({ length: BATCHES }, () => once(() => loop(count)))) * 1e6) / count;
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
