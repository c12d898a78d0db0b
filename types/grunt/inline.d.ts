/** The options of the Grunt task `inline`. */
export interface Options {
  /** A URL is inlined if it holds this text. By default `__inline`; `''` takes every local URL. */
  tag?: string;
  /** Minifies inlined sheets, and sheets that are sources. */
  cssmin?: boolean;
  /** Minifies inlined scripts. */
  uglify?: boolean;
  /** More extensions, without the dot, to read as HTML. */
  exts?: string[];
  /** Replaces the first `folder/` in the path of a page, and each one in that of a sheet, before URLs are resolved. */
  relativeTo?: string;
  /** Text for the start tag of each new `script` and `style`. */
  inlineTagAttributes?: { js?: string; css?: string };
}

export interface Context {
  options: Options & { tag: string };
  /** The folder that the URLs of the source resolve against. */
  folder: string;
  /** Logs a problem that does not fail the task. */
  report(message: string): void;
}
