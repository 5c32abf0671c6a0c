// What a write looks at does not grow with its container. The times are in bench/.
import { expect } from 'chai';
import * as t from 'io-ts';
import { transaction, watch } from 'makeclass';
import sinon from 'sinon';
import { expectIssues } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

eachStorage('a write to a large container', (make) => {
  const box = (rule, value) => new (make({ rw: { value: rule } }))({ value });
  const numbers = () => Array.from({ length: 150 }, (_, index) => index);

  it('checks only the new key of a record with refined keys', () => {
    const isKey = sinon.spy((key) => key !== 'bad');
    const { value } = box(t.record(t.brand(t.string, isKey as any, 'Key'), t.array(t.number)), { a: [], b: [] });
    isKey.resetHistory();
    value.c = [1];
    value.a.push(2);
    delete value.b;
    expect(isKey.args).to.deep.equal([['c']]);
    expectIssues(() => (value.bad = []), 'type at value.bad');
    expectIssues(() => value.a.push('x'), 'type at value.a.1');
    expect(value).to.deep.equal({ a: [2], c: [1] });
  });

  it('refuses a bad key of such a record whose values are primitives', () => {
    const { value } = box(t.record(t.brand(t.string, ((key) => key !== 'bad') as any, 'Key'), t.number), {});
    for (const key of ['bad', '__proto__']) expectIssues(() => (value[key] = 1), `type at value.${key}`);
    expect(Object.keys(value)).to.deep.equal([]);
  });

  it('keeps count of the keys under min and max, through refusals too', () => {
    const { value } = box({ isa: 'HashRef[Int]', min: 2, max: 3 }, { a: 1, b: 2 });
    value.c = 3;
    expectIssues(() => (value.d = 4), 'constraint at value');
    expectIssues(() => transaction(() => [delete value.a, delete value.b]), 'constraint at value');
    delete value.b;
    value.d = 4;
    expectIssues(() => (value.e = 5), 'constraint at value');
    expect(Object.keys(value)).to.deep.equal(['a', 'c', 'd']);
  });

  it('tells a listener what an array was before, however late it asks', () => {
    const item = box('Int[]', numbers());
    const [plain, changes, expected] = [numbers(), [] as any[], [] as number[][]];
    const stop = watch(item, (change) => changes.push(change));
    for (const edit of [(list) => list.shift(), (list) => list.splice(5, 2, -1), (list) => list.reverse()]) {
      expected.push([...plain]);
      [plain, item.value].forEach(edit);
    }
    stop();
    item.value[0] = -2;
    item.value.push(-3);
    expectIssues(
      () => transaction(() => [item.value.pop(), (item.value.length = 200)]),
      ...Array(52)
        .fill(0)
        .map((_, index) => `type at value.${148 + index}`),
    );
    expect(changes.map(({ previous }) => previous)).to.deep.equal(expected);
  });

  it('tells it what a Set was before, in order', () => {
    const item = box(Set, new Set(numbers()));
    const changes: any[] = [];
    watch(item, (change) => changes.push(change));
    item.value.delete(3);
    item.value.add(3);
    item.value.delete(0);
    expect([...changes[0].previous]).to.deep.equal(numbers());
    expect([...changes[2].previous]).to.deep.equal([...numbers().filter((each) => each !== 3), 3]);
  });
});
