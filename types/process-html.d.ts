import type { Writable } from 'node:stream';

export interface ProcessHtmlBlock {
  /** `attr` for a block such as `build:[src]`. */
  type: string;
  attr: string | undefined;
  /** The environments that it is for, or null for all. */
  targets: string[] | null;
  inline: boolean;
  scoped: boolean;
  /** The value at the end of the opener. */
  asset: string | undefined;
  /** Empty when other text precedes the opener on its line. */
  indent: string;
  /** Its lines, with the markers. */
  raw: string[];
}

/**
 * Returns the whole new document. `bodyText` is the lines between those of the markers. Only `processHtml` and the
 * gulp plugin of that name wait for a promise.
 */
export type ProcessHtmlHook = (
  this: HtmlProcessor,
  document: string,
  block: ProcessHtmlBlock,
  blockText: string,
  bodyText: string,
  path: string | undefined,
) => string | Promise<string>;

/** What hooks, and the modules that register them, are given. */
export interface HtmlProcessor {
  options: HtmlProcessorOptions;
  /** The option `data`, and `environment`. */
  data: Record<string, any>;
  parser: {
    /** The stream to the `list` file. It finishes after each page. */
    listFile: Writable | null;
    getBlocks(html: string, path?: string): ProcessHtmlBlock[];
  };
  /** The line end in use, once a page has been processed. */
  linefeed: string | undefined;
  /** Adds or overrides a type of block, for this processor only. */
  registerBlockType(name: string, hook: ProcessHtmlHook): void;
  process(path: string): string;
  /** `path` anchors included and inlined files. */
  processContent(text: string, path?: string): string;
  /** Renders a lodash template. */
  template(text: string, data?: object, settings?: object | null): string;
}

export interface HtmlProcessorOptions {
  /** Selects blocks, and is a variable in templates. With neither this nor `strip`, every block runs. */
  environment?: string | null;
  /** The variables of templates. */
  data?: Record<string, any>;
  /** For lodash's `template`. */
  templateSettings?: {
    interpolate?: RegExp;
    evaluate?: RegExp;
    escape?: RegExp;
    imports?: Record<string, unknown>;
    variable?: string;
  } | null;
  /** The folder of included and inlined files. By default that of the file that names them. */
  includeBase?: string | null;
  /** The word in place of `build` in both markers, as the source of a regular expression. */
  commentMarker?: string;
  /** Blocks that do not run lose their markers and keep their body. */
  strip?: boolean;
  /** Process included files too. */
  recursive?: boolean;
  /** Functions that call `registerBlockType`, or the paths of modules that export one. */
  customBlockTypes?: ReadonlyArray<string | ((this: HtmlProcessor, processor: HtmlProcessor) => void)>;
  /** A file that gets a line `PAGE:URL` for each script and sheet in a block. */
  list?: string | null;
}

export interface ProcessHtmlOptions extends Omit<HtmlProcessorOptions, 'data'> {
  /** The page's path, which anchors included and inlined files. By default they are in the working folder. */
  filename?: string;
  /** The variables of templates, a promise of them, or a function that gives either. */
  data?: Record<string, any>;
  /** After the blocks, render the whole page as a template. */
  process?: boolean;
}

/** Runs the `<!-- build:TYPE -->` ... `<!-- /build -->` blocks of a page, and keeps its line ends. */
export function processHtml(html: string | Uint8Array, options?: ProcessHtmlOptions): Promise<string>;
export function processHtmlSync(html: string | Uint8Array, options?: ProcessHtmlOptions): string;
