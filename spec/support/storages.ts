import { makeClass } from 'makeclass';

const storages = ['proxy', 'array'] as const;

/**
 * Opens one `describe` for each storage, so that both are held to the same specs. `make` is `makeClass` with that
 * storage; `storage` is there for the few behaviours that need a Proxy.
 */
export function eachStorage(title: string, body: (make: typeof makeClass, storage: (typeof storages)[number]) => void) {
  for (const storage of storages) {
    // The storage changes no static type, so `make` keeps the signature of `makeClass`.
    const make = ((schema) => makeClass({ ...schema, storage })) as typeof makeClass;
    describe(`${title} (${storage} storage)`, () => body(make, storage));
  }
}
