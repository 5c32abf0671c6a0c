export { loadClasses, type LoadOptions } from './load-classes.js';
export { moduleLoader } from './module-loader.js';
export { readData } from './read-data.js';
