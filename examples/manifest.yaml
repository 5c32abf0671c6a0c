# yaml-language-server: $schema=../document.schema.json
version: 1

types:
  PackageName: { isa: Str, pattern: '^(@[^/\s]+/)?[^/\s]+$', max: 214 }
  Version: { isa: Str, pattern: '^\d+\.\d+\.\d+([-+].+)?$' }

classes:
  Manifest:
    purpose: The part of npm's package.json that this example reads.
    unknown: ignore
    ro:
      name: PackageName
    rw:
      version: Version
      license: { isa: Str, default: UNLICENSED }
      keywords: { isa: 'Str[]', default: [] }
      dependencies: { isa: 'HashRef[Str]', default: {} }
      releases: { isa: Int, default: 0, protected: true }
    roLazy:
      dependencyCount: { isa: Int, dependsOn: [dependencies] }
