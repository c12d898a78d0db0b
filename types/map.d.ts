export interface MapEntry {
  source: string | string[];
  /** Default: `cjs`. Like the options below, it is for scripts only. */
  format?: 'amd' | 'cjs' | 'es' | 'esm' | 'iife' | 'umd';
  /** Relative specifiers to leave unbundled. Bare ones always are. */
  external?: string | string[];
  /** For `iife` and `umd`: the global that holds each external module. */
  globals?: Record<string, string>;
  /** For `iife` and `umd`: the global that gets the exports. Default: the output's name, in camel case. */
  name?: string;
  /** Default: `true`. */
  minify?: boolean;
}

export interface ApplicationMap {
  /** Default: the working folder. */
  source?: string;
  /** Default: the working folder. */
  target?: string;
  /** The sources of each output. The output's extension decides how it is made. */
  entries: Record<string, string | string[] | MapEntry>;
}

/** A map, or the path of a JSON file that holds one. Either may be under the key `ductTape`. */
export type MapInput = string | ApplicationMap | { ductTape: ApplicationMap };
