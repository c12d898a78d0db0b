/** A `.js` or `.css` URL gives its tag, and other text is written as it is. A stream gives the text of each Vinyl file. */
export type HtmlReplaceValue = string | NodeJS.ReadableStream | PromiseLike<string | readonly string[]>;

export interface HtmlReplaceTemplate {
  /** Each element is formatted with `tpl`, and one that is an array supplies several arguments. */
  src?: HtmlReplaceValue | number | null | ReadonlyArray<HtmlReplaceValue | number | ReadonlyArray<unknown>>;
  /** For `util.format`. `%f` is the page's name, and `%e` its extension. Without `src` it is written once. */
  tpl?: string;
}

/** What replaces the blocks, by their names. */
export type HtmlReplaceTasks = Record<string, HtmlReplaceValue | ReadonlyArray<HtmlReplaceValue> | HtmlReplaceTemplate>;

export interface HtmlReplaceOptions {
  /** The page's path, for `%f`, `%e`, `resolvePaths` and messages. */
  filename?: string;
  /** A block with no task keeps its body. By default it goes. */
  keepUnassigned?: boolean;
  /** Keep both markers. */
  keepBlockTags?: boolean;
  /** Paths start in the working folder, and are written relative to the page. Not for a task with `tpl`. */
  resolvePaths?: boolean;
}

/** Replaces each `<!-- build:NAME -->` block by its task. It reads and writes no file. */
export function htmlReplace(
  html: string | Uint8Array,
  tasks?: HtmlReplaceTasks,
  options?: HtmlReplaceOptions,
): Promise<string>;
/** Its tasks cannot hold streams or promises. */
export function htmlReplaceSync(
  html: string | Uint8Array,
  tasks?: HtmlReplaceTasks,
  options?: HtmlReplaceOptions,
): string;
