/** An error or a warning. A thrown error has these fields too. */
export interface Diagnostic {
  /** Stable, such as `missing-file`. `docs/errors.md` lists them. */
  code: string;
  message: string;
  /** From the working folder, when the file is in it. */
  file: string | null;
  /** Counted from 1. Inside an inline script or style, it is the page's line. */
  line: number | null;
  /** Counted from 1. */
  column: number | null;
  /** The line of source, with a caret under the place. */
  frame: string | null;
  hint: string | null;
}

/** `true` makes only the savings that a browser cannot tell. `'max'` adds the risky ones. */
export type MinifyLevel = boolean | 'max';

export interface TransformOptions {
  /** Default: `true`, also for a kind that an object leaves out. */
  minify?: MinifyLevel | { html?: MinifyLevel; css?: MinifyLevel; js?: MinifyLevel };
  /** A browserslist query. CSS is prefixed and lowered for it, and JavaScript lowered, to ES2015 at the oldest. */
  targets?: string | string[];
}

export interface ResolveOptions {
  /** The sub-path that the site is served under, such as `/blog/`, or its whole URL. `build` finds an evident one. */
  base?: string;
  /** Further folders to look for files in, from the working folder. */
  searchPaths?: string | string[];
  /** URL prefixes and their folders, as in `{ '{{ static }}/': 'static/' }`. */
  prefixes?: Record<string, string>;
}

/** Marked tags and URLs are always embedded. A number adds files of up to that many bytes, and `'all'` everything. */
export type Embedding = 'marked' | number | 'all' | false;

export interface MarkerOptions {
  /** Runs the blocks that name it, as in `<!-- build:remove:dist -->`. */
  environment?: string;
  /** The variables of templates. */
  data?: object | (() => object);
  /** What fills each named block: a URL or any text, a list of them, or a template for each. */
  replace?: Record<string, string | string[] | { src: string | (string | string[])[] | null; tpl?: string }>;
}
