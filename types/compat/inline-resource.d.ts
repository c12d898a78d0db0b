/** A glob, which is tested on the base name if it has no slash, or a regular expression. */
export type Pattern = string | RegExp;

export interface File {
  /** A string for a type that has a processor; otherwise what was read. */
  data: any;
  /** Of the input, in bytes. */
  size: number;
  /** Without the dot. */
  extname: string;
  /** Relative to `root`. */
  path: string;
  fullPath: string;
  /** Set on the files that `inline` returns. */
  disableCompress?: boolean;
  compressed?: boolean;
  /** For SVG: whether `data` is a data URI. */
  uri?: boolean;
  /** For the body of a `style` or `script`: the file that holds it. */
  owner?: File;
  /** The processor for a body that has an `owner`. */
  type?: string;
}

export type Body = Pick<File, 'data' | 'path'> & Partial<File>;

export interface RebaseTools {
  isLocal(url: string): boolean;
  /** The URL from the root, with a leading slash. */
  resolve(url: string, fromFile: string): string;
  rebase(url: string, fromFile: string, toFile: string): string;
}

export type Rebase =
  | boolean
  | { absolute?: boolean; ignore?(url: string, fromFile: string, toFile: string): unknown }
  | ((this: RebaseTools, url: string, fromFile: string, toFile: string) => string);

export interface Limit {
  /** The largest file to inline, in bytes. */
  limit?: number;
}

export interface Compress {
  /** Minifies inlined files. Only a registered processor reads the fields of an object. */
  compress?: boolean | object;
}

export interface Custom {
  /** Replaces `__inline("path")`. On by default. */
  custom?: boolean;
}

export type Resolver = (
  this: Processor,
  url: string,
  referringFile: File,
) => string | { path: string; dir?: string } | false | null | undefined;

export interface Options {
  files?: Pattern[] | { path: string; data?: string | Buffer }[];
  root?: string;
  /** A folder in `root` to write the results to. */
  output?: string;
  /** Path to contents. It is consulted before the disk, and patterns match only its keys. */
  fileMap?: Record<string, string | Buffer>;
  /** Extension to type. */
  processor?: Record<string, string>;
  /** Needs no marker, and makes the six type options default to `false`. */
  inlineAll?: boolean;
  /** By default `_inline`. */
  inlineParamName?: string;
  inlinePathResolver?: Resolver;
  /** Another name for `inlinePathResolver`. */
  inlinePathGetter?: Resolver;
  ignoreCompressFiles?: Pattern | Pattern[];
  img?: boolean | Limit;
  font?: boolean | Limit;
  svg?: boolean | (Limit & Compress & { useSource?: boolean });
  css?: boolean | (Compress & { rebase?: Rebase });
  js?: boolean | (Compress & Custom);
  html?: boolean | (Compress & Custom);
  /** The settings of a registered type. */
  [type: string]: any;
}

/** `this` in a task. */
export interface Processor {
  type: string;
  file: File;
  option: Options & { root: string; inlineParamName: string };
  toDataURI(file: Body): string;
  /** The text of a sheet, with its URLs changed as `css.rebase` says. */
  rebaseCSS(file: Body, intoFile: Pick<File, 'path'>): string;
  /** `path` joined to `dir`, which defaults to the folder of this file. */
  getRelativePath(path: string, dir?: string | null): string;
  /** The processed file, or nothing if the URL is not to be inlined. */
  getInlineResult(url: string | Body | null | undefined, overrides?: Options): File | undefined;
  /** The methods of a registered processor. */
  [method: string]: any;
}

export type TaskFunction = (this: Processor, file: File) => string | Buffer;
export type Task = TaskFunction | { enable?: boolean | ((this: Processor) => unknown); task: TaskFunction };

export interface ProcessorDefinition {
  taskList?: Task[];
  compress?(this: Processor, file: File, compressOption: any): string;
  [method: string]: unknown;
}

export function inline(options?: Options): File[];
/** Appends to the passes of a type, for every later call. */
export function addInlineTaskFor(type: string, task: Task | Task[]): void;
export function removeInlineTask(type: string, task: Task): void;
/** Adds or replaces a type, for every later call. */
export function registerInlineProcessor(type: string, processor: ProcessorDefinition): void;
