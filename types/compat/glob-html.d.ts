export interface Options {
  /** Where patterns start. By default the page's folder, or for `process` the working folder. */
  basepath?: string;
  /** Format the whole page with js-beautify. On by default. */
  tidy?: boolean;
  /** Write one bundle for each tag name and group. */
  concat?: boolean;
  /** With `concat`, minify both kinds and add `.min` to the names. An array counts as true. */
  minify?: boolean | string[];
  /** With `concat`, minify the scripts. */
  minifyJs?: boolean;
  /** With `concat`, minify the sheets. */
  minifyCss?: boolean;
  /** The group of a tag that names none. By default `application`. */
  group?: string;
  /** Where `processFile` writes the page. */
  output?: string;
  /** The root of the bundles. By default the folder of `output`, or else `basepath`. */
  outdir?: string;
  /** The folder of script bundles in `outdir`. By default `js`. */
  jsPrefix?: string;
  /** The folder of sheet bundles in `outdir`. By default `css`. */
  cssPrefix?: string;
  /** Has no effect. */
  tempPath?: string;
  /** Has no effect. */
  httpBasepath?: string;
}

export type FileCallback = (error: Error | null, html?: string) => void;

/** Repeats each tag that has a `glob` attribute for the files that match. A failure is thrown. */
export function process(html: string | Uint8Array, callback: (html: string) => void): void;
export function process(
  html: string | Uint8Array,
  options: Options | null | undefined,
  callback: (html: string) => void,
): void;

/** The same for a file. It writes the page if `output` is set. */
export function processFile(file: string, callback: FileCallback): void;
export function processFile(file: string, options: Options | null | undefined, callback: FileCallback): void;
