import type {
  CollectCssInFileOptions,
  CollectCssInFileResult,
  CollectCssOptions,
  CollectCssResult,
  CollectedUrl,
} from '../collect-css';

/** Merges the sheets of a page and writes them. An explicit `undefined` turns off a setting that defaults to `true`. */
export function collectCSS(html: string, settings?: CollectCssOptions | null): CollectCssResult;

/** `collectCSS` for a file. It writes the page too. */
export function collectCssInFile(path: string, settings?: CollectCssInFileOptions | null): CollectCssInFileResult;

/** A relative URL that was written in `sourceDir`, spelled for `destDir`. Any other is returned as it is. */
export function getUpdatedUrl(found: CollectedUrl): string;
