// Where Node can require() an ES module, mocha loads specs that way, and tsx then compiles them to sloppy CommonJS.
// Told that it cannot, mocha imports them, so that specs and lib/ run as the modules that they are.
Object.defineProperty(process.features, 'require_module', { value: false });
