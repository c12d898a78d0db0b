import type { Transform } from 'node:stream';
import type * as root from '../../index';

export type InlineOptions = Omit<root.InlineOptions, 'filename'>;

/** Makes one file of each page. `source` defaults to the file's `base`. Other files pass through. */
export function inline(options?: InlineOptions): Transform;

/** Embeds the tags of each page that have an `inline` attribute. */
export function inlineSource(options?: root.InlineSourceOptions): Transform;

/** Passes on each page, and the sheets that it merges the page's own into. */
export function collectCSS(options?: root.MergeCssOptions): Transform;
