import { expect } from 'chai';
import { equals, makeClass, MakeClassError, restore, snapshot, ValidationError } from 'makeclass';
import * as t from 'io-ts';
import { expectIssues } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

eachStorage('$class in a snapshot', (make) => {
  class Pet extends make({ rw: { name: 'Str' } }) {}
  class Dog extends makeClass({ extends: Pet, rw: { pal: { isa: Pet, optional: true }, breed: 'Str' } }) {}
  class Cat extends Pet {}
  const Home = make({
    name: 'Home',
    types: { Pet },
    rw: { pets: 'Maybe[Pet][]', coded: { isa: t.tuple([Pet.codec]), optional: true } },
  });
  const classes = { dog: Dog, Cat };
  const home = () =>
    new Home({ pets: [new Dog({ name: 'a', breed: 'b', pal: new Cat({ name: 'c' }) }), { name: 'd' }] });

  it("names each nested instance of a subclass of its field's class, which is restored as that", () => {
    const data = snapshot(home(), { classes });
    expect(data).to.deep.equal({
      pets: [{ $class: 'dog', name: 'a', pal: { $class: 'Cat', name: 'c' }, breed: 'b' }, { name: 'd' }],
    });
    expect(equals(restore(Home, data, { classes }), home())).to.equal(true);
    expect(data.pets[0].$class).to.equal('dog');
  });

  it("reaches inside a class's codec", () => {
    const made = new Home({ pets: [], coded: [new Cat({ name: 'c' })] });
    expect(restore(Home, snapshot(made, { classes }), { classes }).coded[0]).to.be.instanceOf(Cat);
  });

  it('refuses a subclass that is not listed, a name that is not, and a class that does not fit', () => {
    expect(() => snapshot(home(), { classes: { Dog } })).to.throw(ValidationError, /pets\[0\]\.pal: .*Cat.*classes/);
    for (const $class of ['Fox', 'constructor', 'Home', 1])
      expectIssues(
        () => restore(Home, { pets: [{ $class, name: 'a' }] }, { classes: { Home } }),
        'type at pets.0.$class',
      );
    expect(() => snapshot(home(), { classes: { Dog: 1 } })).to.throw(MakeClassError, 'classes.Dog');
  });

  it('refuses a clash with a key of that name', () => {
    const Open = make({ unknown: 'keep' });
    const holder = new (make({ rw: { open: Open } }))({ open: { $class: 'mine' } });
    expect(() => snapshot(holder, { classes: {} })).to.throw(ValidationError, 'open.$class');
    expect(snapshot(restore(holder.constructor, snapshot(holder)))).to.deep.equal({ open: { $class: 'mine' } });
  });

  it('is data without the option, which a refusal then points to', () => {
    for (const data of [snapshot(home()), snapshot(home(), { classes })])
      expect(() => restore(Home, data)).to.throw(/\{ classes \}/);
    expect(() => new Home({ pets: [{ $class: 'Cat', name: 'c' }] })).to.throw(/\$class: is not a field$/);
  });
});

eachStorage('a union of classes that ignore unknown keys', (make) => {
  for (const unknown of ['ignore', 'warn']) {
    it(`gives data to the class that keeps its keys, under ${unknown}`, () => {
      const Note = make({ unknown, rw: { text: { isa: 'Str', default: '' } } });
      const Video = make({ unknown, rw: { seconds: 'Int' } });
      const rw = {
        one: 'Maybe[Note] | Video',
        list: 'Note[] | Video[]',
        coded: t.union([Note.codec, Video.codec]),
        tie: 'Note | Video',
      };
      const Post = make({ types: { Note, Video }, rw });
      const data = { one: { seconds: 1 }, list: [{ seconds: 2 }], coded: { seconds: 3 }, tie: { text: '' } };
      expect(snapshot(restore(Post, data))).to.deep.equal(data);
      expect(new Post({ ...data, tie: {} }).tie).to.be.instanceOf(Note);
    });
  }
});
