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
  /** Further folders to look for files in, from the working folder. */
  searchPaths?: string | string[];
  /** URL prefixes and their folders, as in `{ '{{ static }}/': 'static/' }`. */
  prefixes?: Record<string, string>;
}

export interface BuildOptions extends TransformOptions, ResolveOptions {
  /** Default: `src` if it exists, else the working folder. */
  source?: string;
  /** Default: `dist`. */
  target?: string;
  /** Globs of the files to treat as pages. Default: every `.html` and `.htm` file. */
  pages?: string | string[];
  /** Globs of files and folders to leave out, unless a page loads them. */
  exclude?: string | string[];
  /** Join neighbouring local tags without any markers. Default: `false`. */
  bundle?: boolean;
  /** `true`, the default: hashed bundle names, and `?v=` on other scripts and sheets. `'names'` renames every asset. */
  hash?: boolean | 'names';
  /** A file in the target for the manifest, in gulp-rev's format. */
  manifest?: string;
  /** Default: `false`. */
  sourceMaps?: boolean;
  /** A prefix, such as a CDN's, for the URLs of assets. */
  publicPath?: string;
  /** Write only what the pages reach. Default: `false`. */
  prune?: boolean;
  /** Remove from the target what this build did not produce. Default: `false`. */
  clean?: boolean;
  /** Fail on any warning, and leave the target as it was. Default: `false`. */
  strict?: boolean;
}

export interface OutputFile {
  /** From the target, with `/` between the parts. */
  path: string;
  size: number;
  /** The files it was made from, from the source folder. */
  sources: string[];
}

export interface BuildResult {
  files: OutputFile[];
  /** The path that each asset or bundle was asked for by, and the path it was written to. */
  manifest: Record<string, string>;
  warnings: Diagnostic[];
}

/** Turns a folder of pages into the same site, smaller. If it fails, the target is as it was. */
export function build(options?: BuildOptions): Promise<BuildResult>;

export interface MinifyHtmlOptions extends TransformOptions {
  /** The name to use in diagnostics and source maps. */
  filename?: string;
}

export interface MinifyCssOptions extends MinifyHtmlOptions {
  sourceMaps?: boolean;
}

export interface MinifyJsOptions extends MinifyCssOptions {
  /** Treat the text as a module. Default: whether `filename` ends in `.mjs`. */
  module?: boolean;
}

export interface MinifyResult {
  /** The input itself, with a warning, when it does not parse. */
  code: string;
  /** JSON, when `sourceMaps` is on. */
  map: string | null;
  warnings: Diagnostic[];
}

export function minifyHtml(text: string | Uint8Array, options?: MinifyHtmlOptions): Promise<MinifyResult>;
export function minifyHtmlSync(text: string | Uint8Array, options?: MinifyHtmlOptions): MinifyResult;
export function minifyCss(text: string | Uint8Array, options?: MinifyCssOptions): Promise<MinifyResult>;
export function minifyCssSync(text: string | Uint8Array, options?: MinifyCssOptions): MinifyResult;
export function minifyJs(text: string | Uint8Array, options?: MinifyJsOptions): Promise<MinifyResult>;
export function minifyJsSync(text: string | Uint8Array, options?: MinifyJsOptions): MinifyResult;

/** Returns what replaces a block of its own type, or nothing to leave the block. */
export type UserefHandler = (body: string, target: string, attributes?: string, searchPaths?: string) => unknown;

export interface UserefOptions {
  /** Remove the markers only, and keep each block's tags. */
  noconcat?: boolean;
  /** Gives the assets of one line of a block. */
  parseSourcePath?: (line: string, type: string) => string | string[] | null | undefined | false;
  /** Gives the URL to write in a block's tag. */
  transformTargetPath?: (target: string, type: string) => string;
  /** Handlers, by block type. */
  [type: string]: UserefHandler | boolean | undefined;
}

/** The new page, and the blocks by type and target. */
export type UserefResult = [
  html: string,
  map: Record<string, Record<string, { assets: string[]; searchPaths?: string }>>,
];

/** Replaces build blocks by the tags of their bundles. It reads and writes no file. */
export function useref(html: string | Uint8Array, options?: UserefOptions): Promise<UserefResult>;
export function userefSync(html: string | Uint8Array, options?: UserefOptions): UserefResult;
