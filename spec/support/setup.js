// Where Node can require() an ES module, mocha loads specs that way, and tsx then compiles them to sloppy CommonJS.
// Told that it cannot, mocha imports them, so that specs and lib/ run as the modules that they are.
Object.defineProperty(process.features, 'require_module', { value: false });

// Many specs do on purpose what the library warns of. Those that test a warning stub `console.warn`, and so still get it.
const { warn } = console;
console.warn = (...args) => {
  if (!new Error().stack.includes('warnOnce')) warn(...args);
};
