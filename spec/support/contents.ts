/** For each kind of value that a field can hold, a function that gives one with a number under 256 inside. */
export function contentsFor(make) {
  const Item = make({ name: 'Item', rw: { n: 'Int' } });
  return {
    number: (n) => n,
    array: (n) => [n],
    object: (n) => ({ n }),
    map: (n) => new Map([['key', { n }]]),
    "a Map's keys": (n) => new Map([[new Item({ n }), 1]]),
    set: (n) => new Set([n]),
    'a Set of objects': (n) => new Set([{ n }]),
    instance: (n) => new Item({ n }),
    'collections in each other': (n) => ({ list: [new Map([[1, new Set([n])]])] }),
    Date: (n) => new Date(n),
    Buffer: (n) => Buffer.from([n]),
    Float64Array: (n) => Float64Array.of(n),
    ArrayBuffer: (n) => Uint8Array.of(n).buffer,
    DataView: (n) => new DataView(Uint8Array.of(n).buffer),
  };
}
