import type { Transform } from 'node:stream';
import type { UserefOptions } from '../useref';

/** Passes on each page with its blocks replaced, and then its bundles. */
declare function useref(options?: useref.Options | null, ...transforms: useref.TransformFactory[]): Transform;

declare namespace useref {
  /** Called once for each bundle. The sources go through the stream before they are joined. */
  type TransformFactory = (name: string) => NodeJS.ReadWriteStream;

  interface Options extends Pick<UserefOptions, 'parseSourcePath' | 'transformTargetPath'> {
    /** Where sources are, from `file.cwd`. The first folder that holds a file wins. Default: the page's folder. */
    searchPath?: string | string[];
    /** The base of the bundles. Default: the page's folder. */
    base?: string;
    /** Pass on pages only. */
    noAssets?: boolean;
    /** Keep the tags, and pass on each source by itself. */
    noconcat?: boolean;
    /** Goes between sources. Default: a line feed, which sheets also get in place of `;`. */
    newLine?: string;
    /** The block types that give bundles. Default: `['css', 'js']`. */
    types?: string[];
    /** Gives the path to read in place of an absolute one. */
    transformPath?: (path: string) => string;
    /** Vinyl files that stand in for the sources with the same absolute paths. With `noconcat`, all are emitted. */
    additionalStreams?: NodeJS.ReadableStream | NodeJS.ReadableStream[];
    /** Handlers, by block type. */
    [type: string]: unknown;
  }
}

export = useref;
