/** Expands `#template`, `#import`, `#namespace`, `#var`, `#asset` and `#url` in pages, synchronously. */
declare class HtmlCompiler {
  constructor(options?: HtmlCompiler.Options);
  /** What `#asset` and `#url` put before a path. */
  url: string | null;
  /** The variables. They last from one page to the next, and may be filled in beforehand. */
  readonly namespace: Record<string, unknown>;
  /** Path to text, shared by all compilers. */
  readonly cache: Record<string, string>;
  /** The text of a regular expression for each tag. */
  readonly tags: Record<'import' | 'template' | 'asset' | 'url' | 'var' | 'namespace', string>;
  /** Throws a string unless `path` is an `.html` or `.htm` file, and a GroundupError for a missing part or a cycle. */
  compile(path: string): string;
  clearCache(): void;
  /** The whole tags, in the order in which they are handled. */
  findTags(html: string): string[];
  /** What is between a tag's brackets, without line breaks. */
  extract(tag: string): string;
  /** Adds `key: value; key: value` to the namespace. */
  defineNamespace(pairs: string): void;
  /** A path that starts with a dot or a slash is joined to `folder`. */
  resolvePath(folder: string, path: string): string;
  resolveAsset(folder: string, path: string): string;
  /** Reads through the cache. A failure is logged. */
  readHtmlFile(path: string): string | undefined;
  /** The parent folder, with backslashes. */
  fileToDir(path: string): string;
  splitPath(path: string): string[];
  matches(pattern: string | RegExp, text: string): boolean;
  pathExists(path: string): boolean;
  isFile(path: string): boolean;
  isHtmlFile(path: string): boolean;
}

declare namespace HtmlCompiler {
  interface Options {
    url?: string | null;
  }
}

export = HtmlCompiler;
