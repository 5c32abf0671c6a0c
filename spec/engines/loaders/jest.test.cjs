require('./checks.cjs')({ test, expect, load: require, diffOf: (error) => error.message });
