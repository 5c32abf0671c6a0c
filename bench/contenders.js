// Each contender loads its library and returns:
//   define(fields)  → a function that makes an object from data; `fields` maps names to the kinds below
//   record          the same for the measured record, if it is written by hand
//   counter()       an object whose method `set` writes `count`, which outside code may not
//   checks          'writes', 'construction' or 'nothing'
import * as t from 'io-ts';

const CODECS = { string: t.string, int: t.Int, boolean: t.boolean, number: t.number };
const NAMES = { string: 'Str', int: 'Int', boolean: 'Bool', number: 'Num' };

const spell = (fields, types) => Object.fromEntries(Object.entries(fields).map(([name, kind]) => [name, types[kind]]));

function decoded(codec, value) {
  const result = codec.decode(value);
  if (result._tag === 'Left') throw new TypeError('invalid');
  return result.right;
}

async function ours(storage, types, protection = 'caller') {
  const { makeClass } = await import('../dist/index.js');
  return {
    checks: 'writes',
    define(fields) {
      class Record extends makeClass({ storage, protection, rw: spell(fields, types) }) {}
      return (data) => new Record(data);
    },
    counter() {
      class Counter extends makeClass({
        storage,
        protection,
        rw: { count: { isa: types.int, default: 0, protected: true } },
      }) {
        set(value) {
          this.count = value;
        }
      }
      return new Counter();
    },
  };
}

class HandWritten {
  #name;
  #age;
  #email;
  #active;
  #score;
  constructor(data) {
    this.name = data.name;
    this.age = data.age;
    this.email = data.email;
    this.active = data.active;
    this.score = data.score;
  }
  get name() {
    return this.#name;
  }
  set name(value) {
    this.#name = decoded(t.string, value);
  }
  get age() {
    return this.#age;
  }
  set age(value) {
    this.#age = decoded(t.Int, value);
  }
  get email() {
    return this.#email;
  }
  set email(value) {
    this.#email = decoded(t.string, value);
  }
  get active() {
    return this.#active;
  }
  set active(value) {
    this.#active = decoded(t.boolean, value);
  }
  get score() {
    return this.#score;
  }
  set score(value) {
    this.#score = decoded(t.number, value);
  }
}

export const contenders = {
  'proxy, codecs': () => ours('proxy', CODECS),
  'proxy, names': () => ours('proxy', NAMES),
  'proxy, scope': () => ours('proxy', NAMES, 'scope'),
  'array, codecs': () => ours('array', CODECS),
  'array, names': () => ours('array', NAMES),
  'array, scope': () => ours('array', NAMES, 'scope'),

  'forwarding Proxy'() {
    const handler = {
      get: (target, key) => target[key],
      set(target, key, value) {
        target[key] = value;
        return true;
      },
    };
    return { checks: 'nothing', define: () => (data) => new Proxy({ ...data }, handler) };
  },

  'hand-written': () => ({
    checks: 'writes',
    record: (data) => new HandWritten(data),
    // The other classes only have to put the same codecs to work.
    define(fields) {
      const codecs = Object.entries(spell(fields, CODECS));
      return (data) => Object.fromEntries(codecs.map(([name, codec]) => [name, decoded(codec, data[name])]));
    },
  }),

  async ObjectModel() {
    const { ObjectModel, BasicModel } = await import('objectmodel');
    const types = {
      string: String,
      int: BasicModel(Number).assert(Number.isInteger),
      boolean: Boolean,
      number: Number,
    };
    return {
      checks: 'writes',
      define(fields) {
        class Record extends ObjectModel(spell(fields, types)) {}
        return (data) => new Record(data);
      },
    };
  },

  async 'mobx-state-tree'() {
    const { types, unprotect } = await import('mobx-state-tree');
    // Plain writes are measured outside actions, which mobx would warn of.
    (await import('mobx')).configure({ enforceActions: 'never' });
    const kinds = { string: types.string, int: types.integer, boolean: types.boolean, number: types.number };
    return {
      checks: 'writes',
      define(fields) {
        const model = types.model(spell(fields, kinds));
        return (data) => {
          const node = model.create(data);
          unprotect(node);
          return node;
        };
      },
      counter: () =>
        types
          .model({ count: types.integer })
          .actions((self) => ({ set: (value) => void (self.count = value) }))
          .create({ count: 0 }),
    };
  },

  async 'Effect Schema.Class'() {
    const { Schema } = await import('effect');
    const types = { string: Schema.String, int: Schema.Int, boolean: Schema.Boolean, number: Schema.Number };
    return {
      checks: 'construction',
      define(fields) {
        class Record extends Schema.Class('Record')(spell(fields, types)) {}
        return (data) => new Record(data);
      },
    };
  },

  async zod() {
    const { z } = await import('zod');
    const types = { string: z.string(), int: z.int(), boolean: z.boolean(), number: z.number() };
    return {
      checks: 'construction',
      define(fields) {
        const schema = z.object(spell(fields, types));
        return (data) => schema.parse(data);
      },
    };
  },

  'io-ts decode': () => ({
    checks: 'construction',
    define(fields) {
      const codec = t.strict(spell(fields, CODECS));
      return (data) => decoded(codec, data);
    },
  }),
};
