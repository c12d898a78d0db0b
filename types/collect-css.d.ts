/** A `url()` of a sheet, with the sheet's folder and the folder that its rules move to. */
export interface CollectedUrl {
  url: string;
  sourceDir: string;
  destDir: string;
}

/** A link or an `@import` whose file does not exist. It stays as it is. */
export interface CollectCssWarning {
  message: string;
  /** The URL. */
  ref: string;
  /** The absolute path that was tried. */
  file: string;
  /** The start tag of the `link` or `style`. */
  tag: string;
  /** Gives the message. */
  toString(): string;
}

export interface CollectCssResult {
  /** A failure is thrown instead. */
  error: null;
  /** The new HTML. */
  result: string;
  warning: CollectCssWarning[] | null;
}

export interface CollectCssInFileResult extends CollectCssResult {
  /** The absolute path of the written page. */
  file: string;
}

/** What is merged, and how. */
export interface MergeCssOptions {
  /** The folder that `href`s start from. Default: `baseDir`, or the page's folder. */
  sourceDir?: string;
  /** The merged sheet, from the page's folder and without `.css`. Several are numbered from 1. Default: `style`. */
  cssFile?: string;
  /** Put the merged rules into `style` elements, and make no files. */
  include?: boolean;
  /** Merge `style` elements too. Default: `true`. */
  collectStyle?: boolean;
  /** Links to leave, by `href` or base name, with or without `.css`. */
  skipCssFile?: string | string[];
  /** An object means `true`. */
  minifyCss?: boolean | object;
  /** `true` rebases each `url()` to the merged sheet. A function may return a new URL. Default: `false`. */
  updateUrl?: boolean | ((found: CollectedUrl) => unknown);
  /** Remove links to empty files. Default: `true`. */
  removeEmptyRef?: boolean;
  /** Remove empty `style` elements. Default: `true`. */
  removeEmptyStyle?: boolean;
  /** Default: `true`. */
  warnNotFound?: boolean;
  /** Read files in this encoding, and write UTF-8. By default each file's own is detected, and a page keeps it. */
  encoding?: BufferEncoding;
}

export interface CollectCssOptions<Result = CollectCssResult> extends MergeCssOptions {
  /** The default of `sourceDir` and `destDir`. Default: the working folder. */
  baseDir?: string;
  /** The folder that the page will be in. */
  destDir?: string;
  /** Delete the files that the page no longer links to. */
  removeSourceFile?: boolean;
  /** Called once, when everything is written. */
  callback?: (error: null, result: Result) => void;
}

/** Here `baseDir` defaults to the source's folder, and `destDir` to the folder of `destFile`. */
export interface CollectCssInFileOptions extends CollectCssOptions<CollectCssInFileResult> {
  /** Default: the source. */
  destFile?: string;
}

/** Merges the sheets of a page into as few as keep its cascade, and writes them. */
export function collectCSS(html: string | Uint8Array, options?: CollectCssOptions): Promise<CollectCssResult>;
export function collectCSSSync(html: string | Uint8Array, options?: CollectCssOptions): CollectCssResult;

/** `collectCSS` for a file. It writes the page too. */
export function collectCssInFile(path: string, options?: CollectCssInFileOptions): Promise<CollectCssInFileResult>;
export function collectCssInFileSync(path: string, options?: CollectCssInFileOptions): CollectCssInFileResult;
