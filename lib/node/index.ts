// The entry point `makeclass/node`.
export { loadClasses, type LoadOptions } from './load-classes.js';
export { moduleLoader } from './module-loader.js';
export { readData, readDocuments } from './read-data.js';
export { openFile, type OpenOptions } from './save/open-file.js';
export { saveFile, type SaveOptions } from './save/save-file.js';
