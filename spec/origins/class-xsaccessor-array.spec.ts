import { types } from 'node:util';
import { expect } from 'chai';
import { installAccessors, makeClass, SchemaError } from 'makeclass';
import { eachStorage } from '../support/storages.js';

eachStorage('what Class::XSAccessor::Array offers', (make) => {
  const makePiece = () =>
    make({
      name: 'Piece',
      constructors: ['place', 'another'],
      getters: { getFile: 0, getRank: 1 },
      setters: { setFile: 0, setRank: 1 },
      accessors: { side: 2 },
      predicates: { hasSide: 2 },
      lvalueAccessors: { moves: 3 },
      true: ['canCapture', 'canMove'],
      false: ['canJump'],
    });

  it('reads and writes numbered slots, with no field declared', () => {
    const piece = makePiece().place();
    piece.setFile('e');
    piece.setRank(4);
    expect([piece.getFile(), piece.getRank(), piece.side(), piece.hasSide()]).to.deep.equal(['e', 4, undefined, false]);
    piece.side('white');
    expect([piece.side(), piece.hasSide()]).to.deep.equal(['white', true]);
  });

  it('assigns to a slot as a property', () => {
    const piece = makePiece().place();
    piece.moves = 1;
    piece.moves++;
    expect(piece.moves).to.equal(2);
  });

  it('answers constant questions, which a subclass can turn round', () => {
    const Piece = makePiece();
    const knight = make({ extends: Piece, true: ['canJump'] }).place();
    expect([Piece.place().canJump(), knight.canJump(), knight.canCapture(), knight.canMove()]).to.deep.equal([
      false,
      true,
      true,
      true,
    ]);
  });

  it("makes an empty instance of an object's class, not a copy", () => {
    class Rook extends makePiece() {}
    const rook = Rook.place();
    rook.setFile('a');
    expect(rook.another()).to.be.instanceOf(Rook);
    expect(rook.another().getFile()).to.equal(undefined);
  });

  it('installs into another class, with `chained` and `replace` for that one call', () => {
    const Piece = makePiece();
    const keys = { chained: true, setters: { setFile: 0 }, accessors: { rank: 1 } };
    expect(() => installAccessors(Piece, keys)).to.throw(SchemaError, 'setFile');
    installAccessors(Piece, { ...keys, replace: true });
    const piece = Piece.place().setFile('c').rank(3);
    expect([piece.getFile(), piece.rank(), piece.setRank(5)]).to.deep.equal(['c', 3, 5]);
  });
});

describe('what Class::XSAccessor::Array offers', () => {
  it('keeps values in slots, with no Proxy around the instance', () => {
    const square = new (makeClass({ storage: 'array', rw: ['file'], getters: { first: 0 } }))({ file: 'h' });
    expect([types.isProxy(square), Object.keys(square), square.first()]).to.deep.equal([false, [], 'h']);
  });
});
