export { moduleLoader } from './module-loader.js';
export { readData } from './read-data.js';
