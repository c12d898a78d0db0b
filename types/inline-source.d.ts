/** Runs for each source. A promise is awaited, and any other result is ignored. */
export type Handler = (source: Source, context: Context) => unknown;

export interface InlineSourceFs {
  readFileSync(path: string, encoding: 'utf8' | null): string | Buffer;
  writeFileSync?(path: string, content: string | Buffer, encoding?: 'utf8'): void;
}

export interface InlineSourceOptions {
  /** The marker, `inline` by default. With `false`, every `script`, `link`, `img` and `object` is taken. */
  attribute?: string | false;
  /** Minifies scripts, sheets and SVG. On by default; `inline-compress` on a tag overrides it. */
  compress?: boolean;
  /** Stands in for `node:fs`, also to read the page. */
  fs?: InlineSourceFs;
  /** Run after a file is loaded, and before the built-in steps. */
  handlers?: Handler[];
  /** Where a page that is given as HTML lives, for the URLs that start with `./` or `../`. */
  htmlpath?: string;
  /** Tags, types and formats to leave alone. */
  ignore?: string | string[];
  /** The most that one download may hold. 64 MiB by default. */
  maxBytes?: number;
  /** Run before a file is loaded. */
  preHandlers?: Handler[];
  /** Puts the content on lines of its own, indented like the tag. */
  pretty?: boolean;
  /** The folder that other URLs start from. The working folder by default. */
  rootpath?: string;
  /** Keeps a copy of each download in `rootpath`, unless a file has that name. On by default. */
  saveRemote?: boolean;
  /** Keeps SVG as an `img` with a `data:` URL. `inline-svgasimage` on a tag overrides it. */
  svgAsImage?: boolean;
  /** Warns of a source that fails, and leaves its URL in the page. */
  swallowErrors?: boolean;
  /** The milliseconds that one download may take. 30,000 by default. */
  timeout?: number;
}

/** The options, and the state of the call. */
export interface Context {
  attribute: string | false;
  compress: boolean;
  fs: InlineSourceFs;
  /** The page, with the replacements made so far. */
  html: string;
  htmlpath: string;
  ignore: string | string[];
  pretty: boolean;
  /** Matches marked tags. */
  re: RegExp;
  rootpath: string;
  saveRemote: boolean;
  sources: Source[];
  stack: Handler[];
  svgAsImage: boolean;
  swallowErrors: boolean;
  [option: string]: any;
}

/** One marked tag. A hook may change any field. */
export interface Source {
  /** With entities decoded, and `true` for an empty value. */
  attributes: Record<string, string | boolean>;
  compress: boolean;
  /** The body of the new tag. Setting it skips the built-in processing. */
  content: string | null;
  errored: boolean;
  extension: string;
  /** A Buffer for a raster image. Setting it skips loading. */
  fileContent: string;
  /** Empty for a tag with no URL. */
  filepath: string;
  /** The URL's fragment, without the `#`. */
  filepathAnchor: string;
  /** The extension in lower case, with `jpeg` for `jpg` and `svg+xml` for `svg`. */
  format: string;
  isRemote: boolean;
  /** The text that is replaced. */
  match: string;
  padding: string;
  parentContext: Context;
  /** The `inline-*` attributes, without that prefix. */
  props: Record<string, string | boolean>;
  /** The text that takes the place of `match`. Setting it skips the wrapping. */
  replace: string;
  /** The URL as written. */
  sourcepath: string;
  stack: Handler[];
  svgAsImage: boolean;
  tag: string;
  /** `js`, `css`, `image` or `json`; otherwise the tag's own `type`. */
  type: string;
}

/** Replaces each tag that has the `inline` attribute with its file. A string of one line with no `<` or `>` is a path. */
export function inlineSource(htmlOrPath: string | Uint8Array, options?: InlineSourceOptions): Promise<string>;
/** Throws on a remote URL, and on a hook that returns a promise. */
export function inlineSourceSync(htmlOrPath: string | Uint8Array, options?: InlineSourceOptions): string;
