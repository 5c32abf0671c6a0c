// A second project, which sees only the declarations emitted for the fixtures.
import { expectTypeOf } from 'expect-type';
import { makeClass, update } from 'makeclass';
import { Chained, Installed, Table } from './library/accessors.js';
import { Invoice } from './library/callbacks.js';
import { Dog, Named } from './library/inheritance.js';
import { Account } from './library/opening.js';
import './library/operations.js';
import { Order } from './library/rules.js';
import { Loaded } from './library/run-time.js';
import { grandchild, Shop, Tree } from './library/type-names.js';

class Savings extends makeClass({
  extends: Account,
  with: [Named],
  rw: { rate: { isa: 'Num', default: (self) => self.balance / 100, min: 0 }, note: { isa: 'Str', optional: true } },
}) {
  title() {
    return this.label;
  }
  override greet() {
    return super.greet().toUpperCase();
  }
  override deposit(amount: number) {
    super.deposit(amount * this.rate);
  }
}
const savings = new Savings({ id: 1, owner: 'Ada', name: 'Ada', note: undefined });
expectTypeOf(update(savings, { rate: 1, color: undefined }).tags).toEqualTypeOf<string[]>();
// @ts-expect-error: ro
update(savings, { id: 2 });
// @ts-expect-error: the parent's required keys
new Savings({ name: 'Ada' });

class Receipt extends Invoice {
  override describe() {
    return super.describe().trim();
  }
}
expectTypeOf(new Receipt({ net: 1 }).gross).toEqualTypeOf<number>();

const tree = new Tree({ value: 1, children: [grandchild, { value: 2, children: [{ value: 3 }] }] });
expectTypeOf(tree.children[0].children[0].children[0].value).toEqualTypeOf<number>();
expectTypeOf(new Order({ first: { qty: 1 } }).first.double()).toEqualTypeOf<number>();
expectTypeOf(Chained.create({ id: 1, x: 1, y: 1 }).withX(2).down()).toEqualTypeOf<number>();
expectTypeOf(new Installed({ id: 1, x: 1 }).readX()).toEqualTypeOf<number>();
expectTypeOf([Table.limit, Dog.kingdom.length]).toEqualTypeOf<number[]>();
expectTypeOf(new Loaded().anything).toBeUnknown();

const Outlet = makeClass({ extends: Shop, rw: { fit: 'Size', main: 'Shop' } });
expectTypeOf<InstanceType<typeof Outlet>['fit']>().toEqualTypeOf<'s' | 'm'>();
expectTypeOf<InstanceType<typeof Outlet>['main']>().toEqualTypeOf<Shop>();
