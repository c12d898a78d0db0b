import type { Diagnostic } from './shared';

/** A page, or a folder of `.html` pages. */
export interface ComposeReference {
  /** One that contributes to nothing is written as `KEY.html`, or for a folder as `KEY/NAME.html`. */
  key: string;
  /** From `cwd`. */
  path: string;
  /** Default: `'file'`. */
  type?: 'file' | 'folder';
  /** Takes a folder's pages from the last name to the first. */
  reverse?: boolean;
}

/** Must match exactly one element. As words, `'name=ul class="a b"'`, where `name` is the tag. Values count whole. */
export type ComposeQuery = string | { name?: string; attributes?: Record<string, string> };

/** Appends an element of the contributor to an element of the consumer. */
export interface ComposeMapping {
  /** Names it in errors. */
  key?: string;
  consumer: string;
  contributor: string;
  consumerQuery: ComposeQuery;
  contributorQuery: ComposeQuery;
  /** Appends the element's children instead. */
  unpack?: boolean;
}

export interface ComposeOptions {
  /** Where paths start, and where `HBMappings.xml` and `HBConfig.xml` are. Default: the working folder. */
  cwd?: string;
  /** With these, neither state file is read. */
  references?: ComposeReference[];
  /** Applied in this order. */
  mappings?: ComposeMapping[];
  /** Default: `OutputPath` of `HBConfig.xml`, or `output`. */
  output?: string;
  /** Copies the files that the pages refer to. Default: `CopyMedia` of `HBConfig.xml`, or `true`. */
  media?: boolean;
  /** Whether existing outputs are replaced. A function is asked once, with their paths. Default: `true`. */
  overwrite?: boolean | ((files: string[]) => boolean | Promise<boolean>);
}

export interface ComposeResult {
  /** Pages, then media. Paths are from `cwd`, when they are in it. */
  files: { path: string; size: number; sources: string[] }[];
  warnings: Diagnostic[];
}

/** Puts pages together from parts of other pages. Nothing is written unless every page can be built. */
export function compose(options?: ComposeOptions): Promise<ComposeResult>;
