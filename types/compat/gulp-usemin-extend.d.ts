import type { Transform } from 'node:stream';
import type { CommonOptions } from './gulp-usemin';

/** gulp-usemin with markers, source tags and new tags of your own. */
declare function usemin(options?: usemin.Options | null): Transform;

declare namespace usemin {
  interface Options extends CommonOptions {
    /** The opener. Its groups are the pipeline's name, the source folder, the URL and the file name of the output. */
    startReg?: RegExp;
    endReg?: RegExp;
    /** A script tag. Group 1 is its path. */
    jsReg?: RegExp;
    /** A stylesheet tag. Group 1 is its path. */
    cssReg?: RegExp;
    /** Gives the whole tag of a script bundle. */
    jsHtml?: (url: string) => string;
    /** Gives the whole tag of a stylesheet bundle. */
    cssHtml?: (url: string) => string;
  }
}

export = usemin;
