name: Account
purpose: A customer's account
ro:
  id: Int
rw:
  owner: Str
  color: { isa: Str, default: '#000000', pattern: '^#[0-9A-F]{6}$' }
  tags: { isa: 'Str[]', default: [] }
  balance: { isa: Num, default: 0, protected: true }
wo:
  pin: { isa: Str, optional: true }
roLazy:
  label: Str
