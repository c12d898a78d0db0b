import type { Transform } from 'node:stream';
import type { ProcessHtmlOptions } from '../../index';

/** Runs the `<!-- build:TYPE -->` blocks of each file. */
declare function processhtml(options?: processhtml.Options): Transform;

declare namespace processhtml {
  type Options = Omit<ProcessHtmlOptions, 'filename'>;
}

export = processhtml;
