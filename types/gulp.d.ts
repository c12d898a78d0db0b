import type { Transform } from 'node:stream';
import type * as root from '../index';

export type InlineOptions = Omit<root.InlineOptions, 'filename'>;

/** Makes one file of each page. `source` defaults to the file's `base`. Other files pass through. */
export function inline(options?: InlineOptions): Transform;

/** Embeds the tags of each page that have an `inline` attribute. */
export function inlineSource(options?: root.InlineSourceOptions): Transform;

/** Passes on each page, and the sheets that it merges the page's own into. */
export function collectCSS(options?: root.MergeCssOptions): Transform;

export interface UserefOptions extends root.PageOptions {
  /** The site's root. Default: the `base` of the first file. */
  source?: string;
  /** The name of a file to add to the stream for the manifest, in gulp-rev's format. */
  manifest?: string;
}

/** Builds the pages of the stream: bundles, minifies and hashes. Other files pass through, and can be sources. */
export function useref(options?: UserefOptions): Transform;

export interface MinifyOptions extends root.TransformOptions {
  /** Treat `.js` files as modules. */
  module?: boolean;
}

/** Minifies pages, scripts and sheets, by their extensions. Other files pass through. */
export function minify(options?: MinifyOptions): Transform;

/** Fills the named blocks of each page. */
export function htmlReplace(
  tasks?: root.HtmlReplaceTasks,
  options?: Omit<root.HtmlReplaceOptions, 'filename'>,
): Transform;

/** Runs the processhtml blocks of each page. */
export function processHtml(options?: Omit<root.ProcessHtmlOptions, 'filename'>): Transform;

/** Edits each page by CSS selectors. What `read` finds is put on `file.data`. */
export function editHtml(edits?: root.HtmlEdits): Transform;
