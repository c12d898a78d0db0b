import HTMLProcessor = require('../htmlprocessor');

/**
 * Processes and writes each source. A `dest` with an extension is a file, and one without is a folder. With none,
 * `NAME.processed.EXT` is written in the working folder.
 */
declare function processFiles(files: { src: string[]; dest?: string }, options?: HTMLProcessor.Options): HTMLProcessor;

export = processFiles;
