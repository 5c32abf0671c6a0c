import { types } from 'node:util';
import { expect } from 'chai';
import { makeClass, SchemaError, snapshot, update } from 'makeclass';
import { expectIssues } from '../support/refusals.js';

describe('array storage', () => {
  const Point = makeClass({ name: 'Point', storage: 'array', rw: { x: { isa: 'Int', default: 0 } } });

  it('has no Proxy around the instance, and accessors on the prototype', () => {
    expect(types.isProxy(new Point())).to.equal(false);
    expect(Object.getOwnPropertyDescriptor(Point.prototype, 'x')).to.include.keys('get', 'set');
  });

  it('is inherited through extends', () => {
    expect(types.isProxy(new (makeClass({ extends: Point }))())).to.equal(false);
  });

  it('has no field as an own key', () => {
    expect([Object.keys(new Point()), { ...new Point() }]).to.deep.equal([[], {}]);
  });

  it('does not see delete', () => {
    const point = new Point({ x: 1 });
    delete point.x;
    expect(point.x).to.equal(1);
  });

  it('does not see defineProperty, which leaves the state as it was', () => {
    const point = Object.defineProperty(new Point({ x: 1 }), 'x', { value: 'hidden' });
    expect([point.x, snapshot(point)]).to.deep.equal(['hidden', { x: 1 }]);
  });

  it('does not see a write to an undeclared name', () => {
    const point = Object.assign(new Point(), { y: 1 });
    expect([point.y, snapshot(point)]).to.deep.equal([1, { x: 0 }]);
  });

  it('cannot tell a sealed instance from a frozen one', () => {
    expect(() => (Object.seal(new Point()).x = 1)).to.throw('frozen');
  });

  describe('with a class field named like a declared one', () => {
    it('throws at the first construction, and at each later one', () => {
      class Valued extends Point {
        x = 1;
      }
      class Bare extends Point {
        x!: number;
      }
      class Computed extends Point {
        ['x'] = 1;
      }
      for (const Class of [Valued, Valued, Bare, Computed, class extends Bare {}]) {
        expect(() => new Class()).to.throw(SchemaError, /\bx\b.*declare/);
      }
    });

    it('takes a declare field', () => {
      class Declared extends Point {
        declare x: number;
      }
      expectIssues(() => (new Declared().x = 0.5), 'type at x');
    });

    it('is not misled by the name elsewhere in the class body', () => {
      class Busy extends Point {
        static x = 1;
        text = 'x = 1; x;';
        other = { x: 1 };
        next = this.x + 1;
        move(by) {
          let x;
          x = this.x + by;
          this.x = x;
          return this;
        }
      }
      expect(new Busy().move(2).x).to.equal(2);
    });
  });

  it('gains no key when a field is assigned', () => {
    expect(Object.keys(Object.assign(new Point(), { x: 1 }))).to.deep.equal([]);
  });

  it('lets a tool read every property of its prototypes', () => {
    for (let level = Point.prototype; level; level = Object.getPrototypeOf(level))
      for (const name of Object.getOwnPropertyNames(level)) expect(() => level[name], name).not.to.throw();
  });

  it("leaves a custom group's field out of for…in", () => {
    const names: string[] = [];
    for (const name in new (makeClass({ extends: Point, rw: { y: { group: 'column' } } }))()) names.push(name);
    expect(names).to.deep.equal(['x']);
  });

  it('stays writable when it is sealed after an assignment', () => {
    const point = Object.seal(Object.assign(new Point(), { x: 1 }));
    update(point, { x: 2 });
    expect(point.x).to.equal(2);
  });

  it('finds a class field with a computed name when the state is listed', () => {
    const name = 'x';
    class Hiding extends Point {
      [name] = 1;
    }
    expect(() => snapshot(new Hiding())).to.throw(SchemaError, 'would hide');
  });
});
