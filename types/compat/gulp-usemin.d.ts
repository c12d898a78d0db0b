import type { Transform } from 'node:stream';
import type { Step } from '../internal/pipelines';

/** Passes on the bundles of each page, and then the page with its blocks replaced. */
declare function usemin(options?: usemin.Options | null): Transform;

declare namespace usemin {
  /** `'concat'` comes first unless it is placed. */
  type Pipeline = Step[];

  /** `true` is a bare name and `false` is left out. An array has an item for each new tag of the page. */
  type Attributes = Record<string, string | number | boolean | (string | number)[]>;

  interface CommonOptions {
    /** The pipeline for the finished page. */
    html?: Pipeline;
    /** Where sources are, from the working folder. Default: the page's folder. */
    path?: string;
    /** Stands in for `file.base` in the path of each source. */
    assetsDir?: string;
    /** The folder of the bundles. The tags do not change. */
    outputRelativePath?: string;
    /** Read the tags in comments too. */
    enableHtmlComment?: boolean;
    jsAttributes?: Attributes;
    cssAttributes?: Attributes;
    /** Pipelines, by the word after `build:`. */
    [id: string]: unknown;
  }

  interface Options extends CommonOptions {
    /** Leave out a reference that matches no file. */
    skipMissingResources?: boolean;
    htmlImportAttributes?: Attributes;
  }
}

export = usemin;
