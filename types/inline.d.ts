import type { OptimizeOptions } from './optimize';
import type { Diagnostic, Embedding, MarkerOptions, ResolveOptions, TransformOptions } from './shared';

export interface InlineOptions extends TransformOptions, ResolveOptions, MarkerOptions {
  /** Default: `'all'`. */
  inline?: Embedding;
  /** Default: `false`. */
  minify?: TransformOptions['minify'];
  /** Embed only the rules and characters that the page can show, and smaller photos. Default: `false`. */
  optimize?: boolean | OptimizeOptions;
  /** The site's root, for URLs that start with `/`. Default: the page's folder. */
  source?: string;
  /** Where a page that is given as text would be. Default: in `source`, or else in the working folder. */
  filename?: string;
  /** Download and embed remote files too. Default: `false`. */
  remote?: boolean;
  /** The milliseconds allowed for one download. Default: 30,000. */
  timeout?: number;
  /** The size allowed for one download. Default: 64 MiB. */
  maxBytes?: number;
}

export interface InlineResult {
  /** To be saved as UTF-8. */
  html: string;
  /** The absolute paths of the local files that were read, the page first. */
  files: string[];
  warnings: Diagnostic[];
}

/** Makes one file of a page and all that it loads. A string with no `<`, `>` or line end is a path. */
export function inline(htmlOrPath: string | Uint8Array, options?: InlineOptions): Promise<InlineResult>;
export function inlineSync(htmlOrPath: string | Uint8Array, options?: InlineOptions & { remote?: false }): InlineResult;

export interface DataUrlOptions {
  /** The media type. By default the file's name decides, and then its content. */
  type?: string;
  /** The name of a file that is given as bytes. */
  filename?: string;
  /** Use base64 also for an SVG that is smaller percent-encoded. */
  base64?: boolean;
}

/** A `data:` URL of the file at a path, or of some bytes. */
export function dataUrl(file: string | Uint8Array, options?: DataUrlOptions): Promise<string>;
export function dataUrlSync(file: string | Uint8Array, options?: DataUrlOptions): string;
